import type { ZxcvbnFactory } from "@zxcvbn-ts/core";
import { LIMITS } from "../limits.ts";
import { Refusal } from "../refusal.ts";
import { lengthOf } from "../text.ts";

// The estimator's work grows quickly with length, and a password that is guessable shows it early.
const ESTIMATED_LENGTH = 64;
// Scores below this fall within about a million guesses.
const LEAST_SCORE = 2;

let estimator: Promise<ZxcvbnFactory> | undefined;

// Loaded on first use: the word lists take memory that a site of passkey users never needs.
async function loadEstimator(): Promise<ZxcvbnFactory> {
  const { ZxcvbnFactory } = await import("@zxcvbn-ts/core");
  const { dictionary, adjacencyGraphs } = await import("@zxcvbn-ts/language-common");
  return new ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs, l33tMaxSubstitutions: 16 });
}

/** NIST SP 800-63B: a least length, a blocklist that includes the context's own words, and no other rule. */
export async function checkNewPassword(password: string, minLength: number, contextWords: string[]): Promise<void> {
  const length = lengthOf(password);
  if (length > LIMITS.passwordLength || !password.isWellFormed() || /\p{Cc}/u.test(password)) {
    throw new Refusal("password_invalid");
  }
  if (length < minLength) throw new Refusal("password_too_short", { expected: minLength });

  estimator ??= loadEstimator();
  const { score } = (await estimator).check(password.slice(0, ESTIMATED_LENGTH), contextWords);
  if (score < LEAST_SCORE) throw new Refusal("password_too_common");
}
