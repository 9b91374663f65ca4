import type { Settings } from "../config/settings.ts";
import { Refusal } from "../refusal.ts";
import { findTarget, type Target } from "./apps.ts";

/** The visitor's request to an application, as the reverse proxy describes it. */
export interface ForwardedRequest extends Target {
  isPageLoad: boolean;
  /** Set for nginx's `auth_request`, which takes nothing from an answer but 2xx, 401 or 403. */
  wantsStatusOnly: boolean;
}

// Many applications read `Remote_User` as `Remote-User`, and proxies replace only the second.
const LOOKALIKE_HEADERS = ["remote_id", "remote_user", "remote_name", "remote_groups"];

/** A header holds bytes, one to a character. Browsers send few that an address cannot hold as they are. */
function escapeBytes(address: string): string {
  return address.replace(/[^!-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

function forwardedAddress(headers: Headers): string | null {
  const uri = headers.get("x-forwarded-uri");
  if (uri === null) return null;
  // Where proxies append, the last entry is the nearest one's.
  const nearest = (name: string): string => headers.get(name)?.split(",").at(-1)?.trim() ?? "";
  const scheme = nearest("x-forwarded-proto").replace(/^ws/, "http");
  return `${scheme}://${nearest("x-forwarded-host")}${uri.startsWith("/") ? uri : "/"}`;
}

function isPageLoad(headers: Headers): boolean {
  if (!["GET", "HEAD"].includes(headers.get("x-forwarded-method") ?? "GET")) return false;
  const mode = headers.get("sec-fetch-mode");
  // Browsers do not send that header over plain http.
  if (mode === null) return /\btext\/html\b/.test(headers.get("accept") ?? "") && !headers.has("x-requested-with");
  return mode === "navigate";
}

export function readForwardedRequest(settings: Settings, headers: Headers): ForwardedRequest {
  const lookalike = LOOKALIKE_HEADERS.find((name) => headers.has(name));
  if (lookalike)
    throw new Refusal("forbidden", { expected: "no identity header from the visitor", received: lookalike });

  const original = headers.get("x-original-url");
  const [target, second] = [original, forwardedAddress(headers)]
    .filter((address) => address !== null)
    .map((address) => findTarget(settings, escapeBytes(address)));
  if (!target)
    throw new Refusal("application_unknown", { expected: "X-Original-URL, or X-Forwarded-Proto, -Host and -Uri" });
  // A proxy sets one kind and passes the visitor's headers on, so the other kind may be a forgery.
  if (second && second.app !== target.app) {
    throw new Refusal("application_unknown", {
      expected: "one application",
      received: [target.app.origin, second.app.origin],
    });
  }
  return { ...target, isPageLoad: isPageLoad(headers), wantsStatusOnly: original !== null };
}
