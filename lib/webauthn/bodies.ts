import { z } from "zod";
import { LIMITS } from "../limits.ts";

const BASE64 = /^[\w+/-]*={0,2}$/;

/** Clients send either alphabet, padded or not. From here on, equal bytes are equal strings. */
export function normaliseBase64(text: string): string | null {
  return BASE64.test(text) ? Buffer.from(text, "base64url").toString("base64url") : null;
}

export function toBytes(base64url: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(Buffer.from(base64url, "base64url"));
}

export function toBase64url(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64url");
}

const binary = z.string().transform(normaliseBase64).pipe(z.string("not base64url"));

// Transports are hints: one that cannot be kept is dropped, and never costs the passkey.
function cleanTransports(sent: unknown): string[] {
  const usable = (Array.isArray(sent) ? sent : []).filter(
    (name): name is string =>
      typeof name === "string" && name.length <= LIMITS.transportLength && /^[ -~]+$/.test(name),
  );
  return [...new Set(usable)].slice(0, LIMITS.transports);
}

// Spring's manual sends no type, its script sends `credType`, and other clients send `type`.
const credentialFields = {
  id: binary,
  rawId: binary.nullish(),
  type: z.literal("public-key").nullish(),
  credType: z.literal("public-key").nullish(),
};

export const registrationBody = z.object({
  publicKey: z.object({
    credential: z.object({
      ...credentialFields,
      response: z.object({
        attestationObject: binary,
        clientDataJSON: binary,
        transports: z.unknown().optional().transform(cleanTransports),
      }),
    }),
    label: z.string().nullish(),
  }),
});

export const assertionBody = z.object({
  ...credentialFields,
  response: z.object({
    authenticatorData: binary,
    clientDataJSON: binary,
    signature: binary,
    userHandle: binary.nullish(),
  }),
});

export type Registration = z.output<typeof registrationBody>["publicKey"];
export type Assertion = z.output<typeof assertionBody>;
