import { LIMITS } from "../limits.ts";
import { decodeOrRefuse } from "../parse.ts";
import { Refusal } from "../refusal.ts";

function tooDeep(): Refusal {
  return new Refusal("nesting_too_deep", { expected: `at most ${LIMITS.cborDepth} levels` });
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return;
  if (depth > LIMITS.cborDepth) throw tooDeep();
  for (const child of value instanceof Map ? value.values() : Object.values(value)) checkDepth(child, depth + 1);
}

/** Runs one of SimpleWebAuthn's CBOR decoders, which have no limit on nesting of their own. */
export function decodeCbor<T>(what: string, decode: () => T): T {
  return decodeOrRefuse(what, () => {
    try {
      const value = decode();
      checkDepth(value, 1);
      return value;
    } catch (error) {
      throw error instanceof RangeError && error.message.includes("call stack") ? tooDeep() : error;
    }
  });
}
