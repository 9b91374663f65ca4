import { finishAddingPasskey } from "@/lib/accounts/add-passkey.ts";
import { endpoint } from "@/lib/http/endpoint.ts";
import { requireUser } from "@/lib/session/current.ts";
import { registrationBody } from "@/lib/webauthn/bodies.ts";

/** Serves `POST /webauthn/register`: see lib/http/front-door.ts. */
export const POST = endpoint({ codec: true, ceremony: "registration" }, async (call) => {
  await finishAddingPasskey(call, await requireUser({ fresh: true }), call.body(registrationBody).publicKey);
  return { success: true };
});
