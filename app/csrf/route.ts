import { CSRF_FIELD, CSRF_HEADER } from "@/lib/header-names.ts";
import { endpoint } from "@/lib/http/endpoint.ts";
import { csrfToken } from "@/lib/session/browser.ts";

export const GET = endpoint({ limit: "general" }, ({ cookies, site }) => ({
  token: csrfToken(cookies, site.secrets),
  headerName: CSRF_HEADER,
  parameterName: CSRF_FIELD,
}));
