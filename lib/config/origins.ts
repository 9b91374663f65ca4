import { isIP } from "node:net";
import { getDomain } from "tldts";
import { wrongSetting } from "./setup-error.ts";

const ANDROID_ORIGIN = /^android:apk-key-hash:[\w-]{43}$/;

export function isLocalhost(hostname: string): boolean {
  return hostname === "localhost" || hostname.endsWith(".localhost");
}

export function isWithin(hostname: string, rpId: string): boolean {
  return hostname === rpId || hostname.endsWith(`.${rpId}`);
}

function parseTypedUrl(typed: string): URL | null {
  // A scheme with a slash or the colon missing must not be taken for a host.
  if (/:\/\/|^https?[:/]/i.test(typed)) return URL.parse(typed);
  const secure = URL.parse(`https://${typed}`);
  return secure && isLocalhost(secure.hostname) ? URL.parse(`http://${typed}`) : secure;
}

/** Turns an address as someone typed it into the origin that a browser reports for it. */
export function parseWebOrigin(name: string, typed: string): URL {
  const url = parseTypedUrl(typed);
  if (url?.username || url?.password) {
    throw wrongSetting(name, null, "leave the user name and password out of the address.");
  }
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    throw wrongSetting(name, typed, "use an address such as https://login.example.com.");
  }
  if (isIP(url.hostname.replace(/^\[|\]$/g, ""))) {
    const fix =
      "browsers refuse passkeys on an IP address. Use a domain name, or http://localhost on your own machine.";
    throw wrongSetting(name, typed, fix);
  }
  if (!/^[\w-]+(\.[\w-]+)*$/.test(url.hostname)) {
    throw wrongSetting(name, typed, "name one host in full, with no wildcard and no dot at the end.");
  }
  if (url.protocol === "http:" && !isLocalhost(url.hostname)) {
    const fix = `browsers allow passkeys over plain http on localhost only. Use https://${url.host}, with a proxy that ends the TLS.`;
    throw wrongSetting(name, typed, fix);
  }
  if (/[^/]/.test(url.pathname) || url.search || url.hash) {
    throw wrongSetting(name, typed, `an origin has no path. Use ${url.origin}.`);
  }
  return new URL(url.origin);
}

export function parseAllowedOrigin(typed: string): string {
  if (ANDROID_ORIGIN.test(typed)) return typed;
  if (/^android:/i.test(typed)) {
    const fix = "use android:apk-key-hash: and then the signing certificate's SHA-256 as 43 base64url characters.";
    throw wrongSetting("ALLOWED_ORIGINS", typed, fix);
  }
  return parseWebOrigin("ALLOWED_ORIGINS", typed).origin;
}

export function parseRpId(typed: string | undefined, appUrl: URL): string {
  const host = appUrl.hostname;
  if (typed === undefined) return host;
  const rpId = parseTypedUrl(typed)?.hostname ?? "";
  // A browser accepts a parent domain only down to the registrable one: never "com" or "github.io".
  const widest = getDomain(host, { allowPrivateDomains: true }) ?? host;
  if (isWithin(host, rpId) && isWithin(rpId, widest)) return rpId;
  const choices = widest === host ? host : `${host} or ${widest}`;
  throw wrongSetting("RP_ID", typed, `it does not fit APP_URL (${appUrl.origin}). Use ${choices}, or leave it unset.`);
}

export function webOrigins(allowedOrigins: string[]): string[] {
  return allowedOrigins.filter((origin) => !ANDROID_ORIGIN.test(origin));
}
