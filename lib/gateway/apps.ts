import { isLocalhost } from "../config/origins.ts";
import type { ProtectedApp } from "../config/protected-origins.ts";
import type { Settings } from "../config/settings.ts";
import { Refusal } from "../refusal.ts";

/** An address within a guarded application. */
export interface Target {
  app: ProtectedApp;
  /** The path and query exactly as they were asked for. */
  path: string;
}

/** Refuses any address that the operator has not listed. */
export function findTarget({ protectedApps }: Settings, address: string): Target {
  const [, base = "", path = "/"] = /^(https?:\/\/[^/\\?#@]+)(\/[!-~]*)?$/i.exec(address) ?? [];
  const listed = (origin?: string): ProtectedApp | undefined => protectedApps.find((app) => app.origin === origin);
  const app = listed(base) ?? listed(URL.parse(base)?.origin);
  if (app) return { app, path };
  throw new Refusal("application_unknown", { expected: protectedApps.map(({ origin }) => origin), received: base });
}

export function gatewayWarnings({ protectedApps, signup }: Settings): string[] {
  return protectedApps.flatMap(({ origin, role }) => {
    const warnings: string[] = [];
    const { protocol, hostname } = new URL(origin);
    if (signup === "open" && role === null) {
      warnings.push(
        `Anyone can sign up and so get into ${origin}. Set SIGNUP=invite, or require a role: ${origin}=ROLE`,
      );
    }
    if (protocol === "http:" && !isLocalhost(hostname)) {
      warnings.push(`${origin} is plain http, so anyone on the network can take over a visitor's access. Use https.`);
    }
    return warnings;
  });
}
