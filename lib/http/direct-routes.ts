import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { PACKAGE_ROOT } from "../package-root.ts";

/** What every sign-in and every guarded request calls. `proxy.ts` and the routing in `next.config.ts` do not see them. */
const BUSIEST = ["/me", "/auth/verify", "/webauthn/authenticate/options", "/login/webauthn"];

export type NextHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

interface Entrypoint {
  handler(request: IncomingMessage, response: ServerResponse, context: object): Promise<void>;
}

/**
 * Next's router costs more than these handlers do, so their built entrypoints are invoked as a hosting adapter
 * would invoke them. They are the same handlers, and any other spelling of their address reaches them by the router.
 */
export function withDirectRoutes(router: NextHandler): NextHandler {
  const load: (file: string) => Entrypoint | Promise<Entrypoint> = createRequire(import.meta.url);
  const built = BUSIEST.map((path) => [path, join(PACKAGE_ROOT, ".next/server/app", path, "route.js")] as const);
  // A fork may have removed one.
  const files = new Map(built.filter(([, file]) => existsSync(file)));
  const relativeProjectDir = relative(process.cwd(), PACKAGE_ROOT) || ".";

  return async (request, response) => {
    const file = files.get(request.url ?? "");
    if (!file) return router(request, response);
    const { handler } = await load(file);
    // Next sends the headers, the body and its end apart. None of these streams, so all three can leave as one packet.
    response.flushHeaders = () => {
      request.socket.cork();
      setImmediate(() => request.socket.uncork());
    };
    // What a handler leaves for later, with Next's `after()`.
    const later: Promise<void>[] = [];
    const waitUntil = (task: Promise<void>): number => later.push(task);
    await handler(request, response, { waitUntil, requestMeta: { relativeProjectDir, hostname: "localhost" } });
    await Promise.all(later);
  };
}
