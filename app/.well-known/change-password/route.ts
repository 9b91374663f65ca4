import { managesAccounts } from "@/lib/accounts/guards.ts";
import { endpoint } from "@/lib/http/endpoint.ts";
import { found } from "@/lib/http/responses.ts";
import { Refusal } from "@/lib/refusal.ts";

export const GET = endpoint({ limit: "general" }, ({ site }) => {
  if (!site.settings.passwords || !managesAccounts(site)) throw new Refusal("not_found");
  return found("/account#password");
});
