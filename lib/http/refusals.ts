import { PATH_HEADER } from "../header-names.ts";
import { refusalMessage } from "../i18n/refusal-message.ts";
import { localeOf } from "../i18n/translator.ts";
import { Refusal, type RefusalCode } from "../refusal.ts";
import type { Visit } from "../session/visit.ts";
import type { Codec } from "../site/config.ts";
import { encode } from "./responses.ts";

const LOGGED_LENGTH = 300;

/** A client chooses what is received, but not how much of the log it fills. */
function clip(value: unknown): unknown {
  if (value === undefined) return undefined;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return text.length > LOGGED_LENGTH ? `${text.slice(0, LOGGED_LENGTH).toWellFormed()}…` : value;
}

export function asRefusal(error: unknown): Refusal {
  return error instanceof Refusal ? error : new Refusal("internal_error", { cause: error });
}

export function logRefusal({ site, headers, address }: Visit, { code, status, details }: Refusal): void {
  const { expected, received, accountId, cause } = details;
  const path = clip(headers.get(PATH_HEADER)?.split("?")[0]);
  const line = { event: "refusal", code, path, address, accountId, expected: clip(expected), received: clip(received) };
  if (status >= 500) site.log.error({ ...line, err: cause });
  else site.log.warn({ ...line, reason: cause instanceof Error ? clip(cause.message) : undefined });
}

export function isPageLoad(headers: Headers): boolean {
  return headers.get("sec-fetch-mode") === "navigate";
}

export function refusalBody({ headers, site }: Visit, { code }: Refusal): { error: RefusalCode; message: string } {
  return { error: code, message: refusalMessage(localeOf(headers), code, site.settings) };
}

/** JSON for a program. For a person whose browser is loading a page, the message alone. */
export function refusalResponse(visit: Visit, refusal: Refusal, status = refusal.status, codec?: Codec): Response {
  const body = refusalBody(visit, refusal);
  const response = isPageLoad(visit.headers)
    ? new Response(body.message, { status, headers: { "Content-Type": "text/plain; charset=utf-8" } })
    : encode(body, codec, status);

  const { retryAfterSeconds } = refusal.details;
  if (retryAfterSeconds !== undefined) response.headers.set("Retry-After", String(Math.max(retryAfterSeconds, 1)));
  return response;
}
