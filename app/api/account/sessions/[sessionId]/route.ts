import { endSessions } from "@/lib/accounts/devices.ts";
import { endpoint } from "@/lib/http/endpoint.ts";
import { Refusal } from "@/lib/refusal.ts";
import { requireSession } from "@/lib/session/current.ts";

export const DELETE = endpoint({}, async (call) => {
  const { user, session } = await requireSession();
  const ended = await endSessions(call, user.id, { id: call.param("sessionId") }, session.id);
  if (ended === 0) throw new Refusal("not_found", { expected: "one of the user's sessions", accountId: user.id });
});
