import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { PATH_HEADER } from "../header-names.ts";
import { refusalMessage } from "../i18n/refusal-message.ts";
import type { Site } from "../site/site.ts";
import { currentResponse } from "./page-status.ts";
import { securityHeaders } from "./security-headers.ts";

/**
 * Spring's protocol has a page and a POST handler at each of these paths, which Next cannot keep in one folder.
 * The choice is made here, not in `proxy.ts`, because Next buffers the whole body of a request that its proxy sees.
 */
const POST_HANDLERS = new Map([
  ["/login", "/api/login"],
  ["/logout", "/api/logout"],
  ["/webauthn/register", "/api/register"],
]);

function isReadable(path: string): boolean {
  try {
    return path.startsWith("/") && !decodeURIComponent(path).includes("\0");
  } catch {
    return false;
  }
}

function refuseAddress(site: Site, response: ServerResponse): void {
  const error = "malformed_request";
  site.log.warn({ event: "refusal", code: error, expected: "a path in percent-encoded UTF-8" });
  response.writeHead(400, { "Content-Type": "application/json" });
  response.end(JSON.stringify({ error, message: refusalMessage("en", error, site.settings) }));
}

/** What every request passes through before Next sees it. */
export function frontDoor(
  site: Site,
  next: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): RequestListener {
  const everyResponse = securityHeaders(site.settings);
  return (request, response) => {
    const url = request.url ?? "";
    const [path = ""] = url.split("?", 1);
    response.setHeaders(everyResponse);
    if (!path.startsWith("/_next/static/")) response.setHeader("Cache-Control", "no-store");
    if (!isReadable(path)) return refuseAddress(site, response);

    const { headers, socket } = request;
    headers[PATH_HEADER] = url;
    headers["x-forwarded-for"] = [headers["x-forwarded-for"], socket.remoteAddress ?? "unknown"]
      .filter(Boolean)
      .join(",");
    if (request.method === "POST") request.url = POST_HANDLERS.get(path) ?? url;

    currentResponse.run(response, next, request, response).catch((err: unknown) => {
      site.log.error({ event: "request_failed", err });
      response.destroy();
    });
  };
}
