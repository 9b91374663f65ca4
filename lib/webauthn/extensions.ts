import { isoCBOR } from "@simplewebauthn/server/helpers";
import { Refusal } from "../refusal.ts";
import { decodeCbor } from "./cbor.ts";

// The layout of authenticator data, from section 6.1.
const OFFSET = { flags: 32, attestedData: 37, idLength: 53, id: 55 };
const FLAG = { attestedData: 0x40, extensions: 0x80 };
const ARRAY_OF_TWO = Uint8Array.of(0x82);
const END = "end of the extension outputs";

function flagsOf(bytes: Uint8Array): number {
  return bytes[OFFSET.flags] ?? 0;
}

export function hasExtensions(authenticatorData: Uint8Array): boolean {
  return (flagsOf(authenticatorData) & FLAG.extensions) !== 0;
}

function startOfExtensions(bytes: Uint8Array<ArrayBuffer>): number {
  if (!(flagsOf(bytes) & FLAG.attestedData)) return OFFSET.attestedData;
  const keyStart = OFFSET.id + Buffer.from(bytes).readUInt16BE(OFFSET.idLength);
  // A key is in canonical CBOR, so it is as long as it is when written again.
  return keyStart + isoCBOR.encode(isoCBOR.decodeFirst(bytes.slice(keyStart))).length;
}

function checkOneMap(bytes: Uint8Array): void {
  // The decoder does not say where it stopped, but it finds a following item only if nothing lies between.
  const pair = Buffer.concat([ARRAY_OF_TWO, bytes, isoCBOR.encode(END)]);
  decodeCbor("CBOR in the extension outputs", () => {
    const [outputs, end] = isoCBOR.decodeFirst<unknown[]>(pair);
    if (outputs instanceof Map && end === END) return outputs;
    throw new Refusal("malformed_request", { expected: "one map of extension outputs" });
  });
}

/**
 * Authenticator data as it would be with no extension outputs, of which Keyturn uses none. SimpleWebAuthn measures
 * them by writing them again, and so refuses legal ones: text outside ASCII, and some floating-point numbers.
 */
export function withoutExtensions(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  if (!hasExtensions(bytes)) return bytes;
  const start = startOfExtensions(bytes);
  checkOneMap(bytes.subarray(start));
  return bytes.slice(0, start).with(OFFSET.flags, flagsOf(bytes) & ~FLAG.extensions);
}
