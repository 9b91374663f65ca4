import { type ParsedAuthenticatorData, parseAuthenticatorData } from "@simplewebauthn/server/helpers";
import { Refusal } from "../refusal.ts";
import { digest } from "../secrets.ts";
import { toBase64url } from "./bodies.ts";
import { decodeCbor } from "./cbor.ts";
import { withoutExtensions } from "./extensions.ts";

interface Demands {
  rpId: string;
  presence: boolean;
  verification: boolean;
}

/** The checks on the authenticator data that both ceremonies share, in the specification's order. */
export function checkAuthenticatorData(bytes: Uint8Array<ArrayBuffer>, demands: Demands): ParsedAuthenticatorData {
  const data = decodeCbor("authenticator data", () => parseAuthenticatorData(withoutExtensions(bytes)));
  const { up, uv, be, bs, flagsInt } = data.flags;
  const received = `flags 0x${flagsInt.toString(16)}`;

  const rpIdHash = toBase64url(data.rpIdHash);
  if (rpIdHash !== digest(demands.rpId)) {
    throw new Refusal("rp_id_mismatch", { expected: demands.rpId, received: `SHA-256 ${rpIdHash}` });
  }
  if (demands.presence && !up) throw new Refusal("user_not_present", { expected: "UP", received });
  if (demands.verification && !uv) throw new Refusal("user_not_verified", { expected: "UV", received });
  if (bs && !be) throw new Refusal("backup_flags_invalid", { expected: "BE with BS", received });
  return data;
}
