import { webOrigins } from "@/lib/config/origins.ts";
import { endpoint } from "@/lib/http/endpoint.ts";

/** Related origins: a browser asks the RP ID's own host whether another domain may use its passkeys. */
export const GET = endpoint({ limit: "general" }, ({ site }) => ({
  origins: webOrigins(site.settings.allowedOrigins),
}));
