import { logRefusal, refusalResponse } from "../http/refusals.ts";
import { Refusal } from "../refusal.ts";
import { resumeSession } from "../session/find-session.ts";
import type { Visit } from "../session/visit.ts";
import { appCookies, readPass } from "./app-cookies.ts";
import { type ForwardedRequest, readForwardedRequest } from "./forwarded-request.ts";
import { CALLBACK_PATH, redeemCode, sendToKeyturn } from "./handover.ts";
import { identityHeaders } from "./identity-headers.ts";
import { encodeTarget } from "./target-parameter.ts";

function refuseRole(visit: Visit, { app, path, isPageLoad }: ForwardedRequest, accountId: string): Response {
  const refusal = new Refusal("role_required", { expected: app.role, received: app.origin, accountId });
  logRefusal(visit, refusal);
  const response = refusalResponse(visit, refusal);
  // The status stays 403, and a person still lands on a page that says what to do.
  const page = `${visit.site.settings.origin}/no-access?to=${encodeTarget({ app, path })}`;
  if (isPageLoad) response.headers.set("Refresh", `0; url=${page}`);
  return response;
}

/** Answers a reverse proxy that asks whether a request may pass. The proxy relays any answer but 200 to the visitor. */
export async function verify(visit: Visit): Promise<Response> {
  const { site, headers } = visit;
  const request = readForwardedRequest(site.settings, headers);
  const { app, path, isPageLoad, wantsStatusOnly } = request;
  const jar = appCookies(app, headers);
  const isCallback = path.startsWith(`${CALLBACK_PATH}?`);

  const sessionId = isCallback ? null : readPass(site, jar, app);
  const signedIn = sessionId === null ? null : await resumeSession(site, { id: sessionId });
  if (signedIn && (app.role === null || signedIn.user.roles.includes(app.role))) {
    return new Response(null, { headers: identityHeaders(signedIn.user) });
  }

  // nginx then asks again, for an answer that it can relay.
  if (wantsStatusOnly) return new Response(null, { status: signedIn ? 403 : 401 });
  if (signedIn) return refuseRole(visit, request, signedIn.user.id);
  if (!isPageLoad) throw new Refusal("unauthenticated", { received: app.origin });
  return isCallback ? redeemCode(visit, jar, request) : sendToKeyturn(site, jar, request);
}
