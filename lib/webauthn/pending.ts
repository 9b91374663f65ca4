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

/** Spends the challenge, if this browser was given it for one of these purposes. */
export async function takePending<Terms>(
  { site, browserIds }: Party,
  purposes: Purpose[],
  challenge: string,
): Promise<{ purpose: Purpose; terms: Terms }> {
  const plausible = /^[\w-]{1,2048}$/.test(challenge);
  const pending = plausible ? await repositoryFor(site, purposes).take({ challenge, browserIds, purposes }) : null;
  if (!pending) {
    const expected = `an unused challenge given to this browser for: ${purposes.join(", ")}`;
    throw new Refusal("challenge_unknown", { expected, received: challenge });
  }
  if (pending.expiresAt.getTime() <= Date.now()) {
    throw new Refusal("challenge_expired", { expected: pending.expiresAt, received: new Date() });
  }
  return { purpose: pending.purpose, terms: JSON.parse(pending.terms) as Terms };
}
