import type { IncomingMessage } from "node:http";
import { parseAndValidateFlightRouterState } from "next/dist/server/app-render/parse-and-validate-flight-router-state.js";
import { PAGE_TOKEN_HEADER } from "../header-names.ts";

// With `x-middleware-prefetch`, for one, Next answers 200 without running the handler or its guard.
const INTERNAL = /^(x-middleware-|x-nextjs-data|x-matched-path|x-now-|x-invoke-|next-resume|content-security-policy)/;

function isRouterState(header: string | string[] | undefined): boolean {
  try {
    parseAndValidateFlightRouterState(header);
    return true;
  } catch {
    return false;
  }
}

/** Removes the headers by which Next's parts talk to each other, unless its router in a page could have sent them. */
export function dropInternalHeaders({ headers, url = "" }: IncomingMessage): void {
  for (const name of Object.keys(headers)) {
    if (INTERNAL.test(name) || name === PAGE_TOKEN_HEADER) delete headers[name];
  }
  if (!isRouterState(headers["next-router-state-tree"])) {
    delete headers["next-router-state-tree"];
    delete headers.rsc;
  }
  // The router always adds this parameter. Without it Next redirects, also where a handler should answer.
  if (headers.rsc && !/[?&]_rsc\b/.test(url)) delete headers.rsc;
}
