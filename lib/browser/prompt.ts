import { browserSupportsWebAuthn } from "@simplewebauthn/browser";
import { LocalError } from "./failure.ts";
import { isOnAllowedOrigin } from "./page.ts";

let openPrompts = 0;

/** A new ceremony aborts the one before, so one that nobody asked for must not start while this is true. */
export function isPromptOpen(): boolean {
  return openPrompts > 0;
}

/** Runs a ceremony that someone asked for, unless it is bound to fail. */
export async function withPrompt<T>(ceremony: () => Promise<T>): Promise<T> {
  if (!isOnAllowedOrigin()) throw new LocalError("wrong_address");
  if (!browserSupportsWebAuthn()) throw new LocalError("unsupported");
  openPrompts += 1;
  try {
    return await ceremony();
  } finally {
    openPrompts -= 1;
  }
}
