import { isUsable } from "../accounts/links.ts";
import { found } from "../http/responses.ts";
import { Refusal } from "../refusal.ts";
import { digest, randomToken } from "../secrets.ts";
import type { CookieJar } from "../session/cookies.ts";
import { currentSession } from "../session/current.ts";
import { saveAddress } from "../session/saved-address.ts";
import type { Visit } from "../session/visit.ts";
import type { Site } from "../site/site.ts";
import { ensureState, readState, writePass } from "./app-cookies.ts";
import type { Target } from "./apps.ts";
import { decodeTarget, encodeTarget } from "./target-parameter.ts";

// A sign-in reaches an application in three redirects: from the application to Keyturn with the browser's state,
// back with a code bound to that state and origin, and on to the address that was asked for with a pass.

/** On the application's host. The proxy asks about it like any other address, so it never reaches the application. */
export const CALLBACK_PATH = "/.keyturn/callback";
const CODE_SECONDS = 60;

interface Terms {
  origin: string;
  path: string;
  state: string;
  sessionId: string;
}

// The prefix keeps a link's token from being spent here.
const codeHash = (code: string): string => digest(`handover ${code}`);

function redirectWith(jar: CookieJar, location: string): Response {
  const response = found(location);
  jar.writeTo(response.headers);
  return response;
}

function startPath(target: Target, state: string): string {
  return `/auth/start?to=${encodeTarget(target)}&state=${state}`;
}

/** The first redirect, answered on the application's host. */
export function sendToKeyturn({ settings }: Site, jar: CookieJar, target: Target): Response {
  return redirectWith(jar, settings.origin + startPath(target, ensureState(jar)));
}

/** The second, answered on Keyturn's host. A visitor who is signed out comes back here after signing in. */
export async function handOver({ site, cookies }: Visit, query: URLSearchParams): Promise<Response> {
  const { app, path } = decodeTarget(site.settings, query.get("to") ?? "");
  const state = query.get("state") ?? "";
  if (!/^[\w-]{43}$/.test(state)) throw new Refusal("handover_invalid", { expected: "a state" });

  const signedIn = await currentSession();
  if (!signedIn) {
    saveAddress(cookies, startPath({ app, path }, state), app.origin);
    return found("/login");
  }
  const code = randomToken();
  const terms: Terms = { origin: app.origin, path, state, sessionId: signedIn.session.id };
  await site.store.tokens.create({
    hash: codeHash(code),
    kind: "handover",
    accountId: signedIn.user.id,
    data: JSON.stringify(terms),
    expiresAt: new Date(Date.now() + CODE_SECONDS * 1000),
  });
  return found(`${app.origin}${CALLBACK_PATH}?code=${code}`);
}

/** The third, on the application's host again. Whoever shows a code spends it, so one that leaked is of no use. */
export async function redeemCode({ site, address }: Visit, jar: CookieJar, { app, path }: Target): Promise<Response> {
  const code = new URLSearchParams(path.slice(CALLBACK_PATH.length)).get("code") ?? "";
  const token = await site.store.tokens.take(codeHash(code));
  if (!isUsable(token, ["handover"]))
    throw new Refusal("handover_invalid", { received: "an unknown, used or expired code" });
  const terms = JSON.parse(token.data ?? "{}") as Terms;
  if (terms.origin !== app.origin)
    throw new Refusal("handover_invalid", { expected: terms.origin, received: app.origin });

  const state = readState(jar);
  if (state === null)
    throw new Refusal("handover_invalid", { received: "a browser that did not ask, or keeps no cookies" });
  // Tabs that start together overwrite each other's state. Without a pass, the loser simply goes round once more.
  if (state === terms.state) {
    writePass(site, jar, app, terms.sessionId);
    site.log.info({ event: "handover", application: app.origin, accountId: token.accountId, address });
  }
  return redirectWith(jar, app.origin + terms.path);
}
