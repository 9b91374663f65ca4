import { LIMITS } from "../limits.ts";
import type { CookieJar } from "./cookies.ts";

const COOKIE = "return";
const LIFE_SECONDS = 3600;
const SOME_ORIGIN = "http://site.invalid";

/** The address as a path on this site, or null if a browser could take it for anything else. */
export function localAddress(typed: string): string | null {
  const url = typed.startsWith("/") ? URL.parse(typed, SOME_ORIGIN) : null;
  if (url?.origin !== SOME_ORIGIN) return null;
  const address = url.href.slice(SOME_ORIGIN.length);
  // `/.//evil.example` parses to a path that starts with two slashes, which is a host when read again.
  const safe = url.href.startsWith(`${SOME_ORIGIN}/`) && !address.startsWith("//");
  return safe && address.length <= LIMITS.savedAddressLength ? address : null;
}

/** Remembers where to go after signing in. An address that will not do means the home page. */
export function saveAddress(jar: CookieJar, typed: string): void {
  const address = localAddress(typed);
  // As base64url the longest address still fits in a cookie, which percent-encoding would not promise.
  if (address && address !== "/") jar.set(COOKIE, Buffer.from(address).toString("base64url"), LIFE_SECONDS);
  else jar.delete(COOKIE);
}

export function takeSavedAddress(jar: CookieJar): string {
  const saved = Buffer.from(jar.get(COOKIE) ?? "", "base64url").toString();
  jar.delete(COOKIE);
  return localAddress(saved) ?? "/";
}
