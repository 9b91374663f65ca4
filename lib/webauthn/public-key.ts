import { isoCBOR, verifySignature } from "@simplewebauthn/server/helpers";
import { Refusal } from "../refusal.ts";
import { decodeCbor } from "./cbor.ts";

/** Ed25519, ES256 and RS256, in order of preference. */
export const ALGORITHMS = [-8, -7, -257];

type CoseKey = Map<number, unknown>;
const COSE = { keyType: 1, algorithm: 3, curve: -1, modulus: -1, exponent: -2 };
const KEY_TYPE = { okp: 1, ec2: 2, rsa: 3 };
/** WebAuthn ties each of these algorithms to one curve. */
const CURVE_OF_ALGORITHM = new Map([
  [-8, { keyType: KEY_TYPE.okp, curve: 6 }],
  [-7, { keyType: KEY_TYPE.ec2, curve: 1 }],
  [-35, { keyType: KEY_TYPE.ec2, curve: 2 }],
  [-36, { keyType: KEY_TYPE.ec2, curve: 3 }],
]);
// Well formed for ECDSA and merely wrong for the others.
const WRONG_SIGNATURE = Uint8Array.of(0x30, 6, 2, 1, 1, 2, 1, 1);

function toInteger(value: unknown): bigint {
  return value instanceof Uint8Array ? BigInt(`0x0${Buffer.from(value).toString("hex")}`) : 0n;
}

/** From RFC 8812's least size to the greatest that OpenSSL verifies with. */
function isSoundRsa(key: CoseKey): boolean {
  const [modulus, exponent] = [toInteger(key.get(COSE.modulus)), toInteger(key.get(COSE.exponent))];
  const bits = modulus.toString(2).length;
  const bothOdd = (modulus & exponent & 1n) === 1n;
  return bothOdd && bits >= 2040 && bits <= 16_384 && exponent > 1n && exponent < 2n ** 64n;
}

function fitsAlgorithm(key: CoseKey, algorithm: number): boolean {
  const shape = CURVE_OF_ALGORITHM.get(algorithm);
  if (!shape) return key.get(COSE.keyType) === KEY_TYPE.rsa && isSoundRsa(key);
  return key.get(COSE.keyType) === shape.keyType && key.get(COSE.curve) === shape.curve;
}

/** Nothing is signed with the new key at registration, so this makes sure that it could sign in later. */
export async function checkPublicKey(bytes: Uint8Array<ArrayBuffer>, offered: number[]): Promise<void> {
  const key = decodeCbor("a COSE key", () => isoCBOR.decodeFirst<unknown>(bytes));
  if (!(key instanceof Map)) throw new Refusal("public_key_invalid", { expected: "a COSE key" });

  const algorithm: unknown = key.get(COSE.algorithm);
  if (typeof algorithm !== "number" || !offered.includes(algorithm)) {
    throw new Refusal("algorithm_not_offered", { expected: offered, received: algorithm });
  }
  if (!fitsAlgorithm(key, algorithm)) throw new Refusal("public_key_invalid", { expected: `a key for ${algorithm}` });
  try {
    await verifySignature({ credentialPublicKey: bytes, signature: WRONG_SIGNATURE, data: bytes });
  } catch (cause) {
    throw new Refusal("public_key_invalid", { cause });
  }
}
