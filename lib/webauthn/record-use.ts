import { Refusal } from "../refusal.ts";
import type { CredentialRepository } from "../store/credentials.ts";
import type { VerifiedAssertion } from "./verify-assertion.ts";

/** The last steps of section 7.2: judges the counter and updates the record, in one conditional write. */
export async function recordUse(
  credentials: CredentialRepository,
  { credential, authenticatorData: { counter, flags } }: VerifiedAssertion,
): Promise<{ counterReset: boolean }> {
  const { id, accountId, signCount } = credential;
  const changes = {
    userVerified: credential.userVerified || flags.uv,
    backupEligible: flags.be,
    backedUp: flags.bs,
    lastUsedAt: new Date(),
  };

  // A synced passkey may count on one client and not on another. The stored value stays where it is.
  const uncounted = counter === 0 && credential.backupEligibleAtFirst;
  const updated = uncounted
    ? await credentials.update(id, changes)
    : await credentials.update(id, { ...changes, signCount: counter }, { signCountBelow: Math.max(counter, 1) });
  if (updated) return { counterReset: uncounted && signCount > 0 };

  const current = await credentials.findById(id);
  if (!current) throw new Refusal("credential_unknown", { received: id, accountId });
  throw new Refusal("counter_regressed", { expected: `above ${current.signCount}`, received: counter, accountId });
}
