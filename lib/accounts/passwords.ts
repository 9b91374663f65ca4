import { hash, verify } from "@node-rs/argon2";
import pLimit from "p-limit";
import type { Settings } from "../config/settings.ts";
import { Refusal } from "../refusal.ts";
import { checkNewPassword } from "./password-rules.ts";

// OWASP's parameters. The algorithm is the library's default, Argon2id.
const ARGON2 = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };
// Half of Node's four worker threads: signature checks and cookie seals need the others.
const AT_ONCE = 2;
const WAITING = 256;

export interface Passwords {
  /** Applies the rules for a new password and hashes it, in its turn. */
  hashNew(password: string, username: string): Promise<string>;
  /** Without a hash it takes as long, and is false. Call it inside `inTurn`. */
  verify(passwordHash: string | null, password: string): Promise<boolean>;
  /** Caps how much hashing runs at once, and refuses when the queue is full. Not re-entrant. */
  inTurn<T>(work: () => Promise<T>): Promise<T>;
}

// The same password may be composed differently by another keyboard.
function normalise(password: string): string {
  return password.normalize("NFKC");
}

export function createPasswords({ passwordMinLength, rpName }: Settings): Passwords {
  const limit = pLimit(AT_ONCE);

  async function inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (limit.pendingCount >= WAITING) {
      throw new Refusal("rate_limited", { expected: `at most ${WAITING} passwords waiting`, retryAfterSeconds: 5 });
    }
    return limit(work);
  }

  return {
    inTurn,
    hashNew: (password, username) =>
      inTurn(async () => {
        await checkNewPassword(normalise(password), passwordMinLength, [username, rpName]);
        return hash(normalise(password), ARGON2);
      }),
    async verify(passwordHash, password) {
      if (passwordHash !== null) return verify(passwordHash, normalise(password));
      await hash(normalise(password), ARGON2);
      return false;
    },
  };
}
