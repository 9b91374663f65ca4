import { LIMITS } from "../limits.ts";
import { Refusal } from "../refusal.ts";
import type { Caller, Site } from "../site/site.ts";
import type { PendingOptionsRepository, Purpose } from "../store/pending-options.ts";

/** The browser that a ceremony runs in. */
export interface Party extends Caller {
  /** Usually one. Tabs that opened the site together for the first time were each given their own. */
  browserIds: string[];
}

function repositoryFor({ store }: Site, purposes: Purpose[]): PendingOptionsRepository {
  return purposes.includes("authenticate") ? store.requestOptions : store.creationOptions;
}

export async function savePending(
  { site, browserIds }: Party,
  purpose: Purpose,
  challenge: string,
  terms: object,
): Promise<void> {
  const [browserId] = browserIds;
  if (!browserId) throw new Refusal("csrf_invalid", { expected: "a browser cookie" });
  const expiresAt = new Date(Date.now() + site.settings.challengeSeconds * 1000);
  const pending = { challenge, browserId, purpose, terms: JSON.stringify(terms), expiresAt };
  await repositoryFor(site, [purpose]).save(pending, LIMITS.pendingPerBrowser);
}

/** Call it inside the transaction that the ceremony ends with, so that a refusal leaves the challenge as it was. */
export type SpendChallenge = () => Promise<void>;

/** What an answer is checked against, if this browser was given its challenge for one of these purposes. */
export async function findPending<Terms>(
  { site, browserIds }: Party,
  purposes: Purpose[],
  challenge: string,
): Promise<{ purpose: Purpose; terms: Terms; spendChallenge: SpendChallenge }> {
  const repository = repositoryFor(site, purposes);
  function unknown(): Refusal {
    const expected = `an unused challenge given to this browser for: ${purposes.join(", ")}`;
    return new Refusal("challenge_unknown", { expected, received: challenge });
  }

  const pending = /^[\w-]{1,2048}$/.test(challenge) ? await repository.find(challenge) : null;
  if (!pending || !browserIds.includes(pending.browserId) || !purposes.includes(pending.purpose)) throw unknown();
  if (pending.expiresAt.getTime() <= Date.now()) {
    throw new Refusal("challenge_expired", { expected: pending.expiresAt, received: new Date() });
  }
  return {
    purpose: pending.purpose,
    terms: JSON.parse(pending.terms) as Terms,
    async spendChallenge() {
      if (!(await repository.take(challenge))) throw unknown();
    },
  };
}
