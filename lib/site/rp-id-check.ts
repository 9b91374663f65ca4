import { SetupError } from "../config/setup-error.ts";
import type { Site } from "./site.ts";

const FACT = "rp-id";

/** What is wrong when the passkeys in the store were made for another RP ID, or else null. Changes nothing. */
export async function rpIdProblem({ store, settings }: Pick<Site, "store" | "settings">): Promise<string | null> {
  const before = await store.facts.get(FACT);
  if (before === null || before === settings.rpId || (await store.credentials.isEmpty?.())) return null;
  return (
    `The RP ID would change from ${before} to ${settings.rpId}, and every passkey made for ${before} would stop working.\n` +
    `To keep them, set APP_URL and RP_ID so that the RP ID is ${before} again.\n` +
    `To go ahead without them, run: keyturn confirm-rp-id ${settings.rpId}`
  );
}

export async function recordRpId({ store, settings }: Site): Promise<void> {
  if ((await store.facts.get(FACT)) !== settings.rpId) await store.facts.set(FACT, settings.rpId);
}

export async function requireSameRpId(site: Site): Promise<void> {
  const problem = await rpIdProblem(site);
  if (problem) throw new SetupError(problem);
  await recordRpId(site);
}

/** For an import that is about to bring the first passkeys: an RP ID from an earlier start says nothing about them. */
export async function dropUnusedRpId(site: Site): Promise<void> {
  if ((await site.store.facts.get(FACT)) !== null && (await rpIdProblem(site)) === null) await recordRpId(site);
}
