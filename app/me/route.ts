import { endpoint } from "@/lib/http/endpoint.ts";
import { requireUser } from "@/lib/session/current.ts";

export const GET = endpoint({}, async () => {
  const { id, username, displayName, roles } = await requireUser();
  return { id, username, displayName, roles };
});
