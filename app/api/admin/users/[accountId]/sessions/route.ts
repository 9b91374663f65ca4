import { adminChange } from "@/app/api/admin/admin-change.ts";
import { endSessions } from "@/lib/accounts/devices.ts";
import { changeAccount } from "@/lib/accounts/guards.ts";

export const DELETE = adminChange("end_sessions", async (call) => {
  await changeAccount(call.site, call.param("accountId"), ({ id }) =>
    endSessions(call, id, { exceptId: call.sessionId }),
  );
});
