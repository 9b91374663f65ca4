import { sign } from "../secrets.ts";
import type { Site } from "./site.ts";

// Both hold a fingerprint, never a secret. The second also says when its secret was first seen.
const IN_USE = "session_secret";
const NEWCOMER = "session_secret_newcomer";
const PROBATION_MS = 86_400_000;

const WARNING =
  "SESSION_SECRET differs from the one that this database was last used with, so sessions and forms from other " +
  "instances fail here. Give every instance the same value; to rotate, list both: SESSION_SECRET=NEW,OLD. " +
  "If you replaced it on purpose, everybody signs in again and this warning ends in a day.";

type Subject = Pick<Site, "store" | "secrets">;

function fingerprint(secret: string): string {
  return sign(secret, "secret-check", "");
}

/** When this instance's secret first disagreed, if it has. */
async function disagreeingSince({ store, secrets }: Subject): Promise<number | null> {
  const [newcomer, since] = (await store.facts.get(NEWCOMER))?.split(" ") ?? [];
  return newcomer === fingerprint(secrets[0]) ? Number(since) : null;
}

/** What to tell the operator if this instance cannot read the other instances' cookies. Writes nothing. */
export async function secretWarning(site: Subject): Promise<string | null> {
  const inUse = await site.store.facts.get(IN_USE);
  if (inUse === null || site.secrets.map(fingerprint).includes(inUse)) return null;
  const since = await disagreeingSince(site);
  return since !== null && Date.now() - since > PROBATION_MS ? null : WARNING;
}

/**
 * `secretWarning` for start-up, which also records the secret. One that disagrees does not replace the record at once,
 * or the mistaken instance would fall silent at its next start and the others would be blamed.
 */
export function recordSecret(site: Subject): Promise<string | null> {
  const { store, secrets } = site;
  const own = fingerprint(secrets[0]);
  return store.transaction(IN_USE, async () => {
    const warning = await secretWarning(site);
    if (warning) {
      if ((await disagreeingSince(site)) === null) await store.facts.set(NEWCOMER, `${own} ${Date.now()}`);
      return warning;
    }
    // An ordinary start writes nothing, so that it works on a full disk.
    if ((await store.facts.get(IN_USE)) !== own) await store.facts.set(IN_USE, own);
    if (await store.facts.get(NEWCOMER)) await store.facts.set(NEWCOMER, "");
    return null;
  });
}
