import { provePasskey } from "@/lib/accounts/prove-passkey.ts";
import { endpoint } from "@/lib/http/endpoint.ts";
import { signIn } from "@/lib/session/sign-in.ts";
import { assertionBody } from "@/lib/webauthn/bodies.ts";

export const POST = endpoint(
  { limit: "general", codec: true, badInputStatus: 401, ceremony: "passkey_sign_in" },
  async (call) => signIn(call, await provePasskey(call, call.body(assertionBody))),
);
