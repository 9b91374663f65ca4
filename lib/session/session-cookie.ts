import { sealData, unsealData } from "iron-session";
import { digest } from "../secrets.ts";
import type { CookieJar } from "./cookies.ts";
import type { Visit } from "./visit.ts";

const COOKIE = "session";
// The row decides when a session ends, so the seal has no expiry of its own.
const NO_EXPIRY = 0;

export function hasSessionCookie(jar: CookieJar): boolean {
  return jar.get(COOKIE) !== undefined;
}

export async function writeSessionCookie({ site, cookies }: Visit, sessionToken: string): Promise<void> {
  const seal = await sealData({ sessionToken }, { password: site.secrets[0], ttl: NO_EXPIRY });
  cookies.set(COOKIE, seal, site.settings.sessionMaxSeconds);
}

/** The hash that the cookie's session is stored under. A bad cookie just means signed out. */
export async function readSessionCookie({ site, cookies }: Visit): Promise<string | null> {
  const seal = cookies.get(COOKIE);
  if (!seal) return null;
  // One by one: iron-session finds a password by its number, and positions shift when a secret is added.
  for (const password of site.secrets) {
    const { sessionToken } = await unsealData<{ sessionToken?: unknown }>(seal, { password, ttl: NO_EXPIRY });
    if (typeof sessionToken === "string") return digest(sessionToken);
  }
  return null;
}

export function clearSessionCookie(jar: CookieJar): void {
  jar.delete(COOKIE);
}
