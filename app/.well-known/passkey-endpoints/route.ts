import { endpoint } from "@/lib/http/endpoint.ts";

export const GET = endpoint({ limit: "general" }, ({ site }) => {
  const page = `${site.settings.origin}/webauthn/register`;
  return site.config.disableDefaultRegistrationPage ? {} : { enroll: page, manage: page };
});
