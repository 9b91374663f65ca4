import { endSessions } from "@/lib/accounts/devices.ts";
import { endpoint } from "@/lib/http/endpoint.ts";
import { requireSession } from "@/lib/session/current.ts";

/** Signs out everywhere else. */
export const DELETE = endpoint({}, async (call) => {
  const { user, session } = await requireSession();
  await endSessions(call, user.id, { exceptId: session.id }, session.id);
});
