import { createHmac, hash, randomBytes, timingSafeEqual } from "node:crypto";

export function randomToken(bytes = 32): string {
  return randomBytes(bytes).toString("base64url");
}

/** How a token is stored. Tokens are long and random, so a fast hash is enough. */
export function digest(text: string): string {
  return hash("sha256", text, "base64url");
}

/** `purpose` keeps a value signed for one use from passing in another. */
export function sign(secret: string, purpose: string, text: string): string {
  return createHmac("sha256", secret).update(`${purpose}\0${text}`).digest("base64url");
}

export function sameSecret(left: string, right: string): boolean {
  const [a, b] = [Buffer.from(left), Buffer.from(right)];
  return a.length === b.length && timingSafeEqual(a, b);
}
