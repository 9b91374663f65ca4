import type { PendingOptions, PendingOptionsRepository } from "../pending-options.ts";
import { ascending, type Memory } from "./tables.ts";

export function memoryPendingOptions({ table, run }: Memory): PendingOptionsRepository {
  const pending = table<PendingOptions>();

  function keepNewest(keep: number, among: (row: PendingOptions) => boolean): void {
    const newestFirst = pending
      .where(among)
      .sort(ascending((row) => row.expiresAt))
      .reverse();
    for (const { challenge } of newestFirst.slice(keep)) pending.remove(challenge);
  }

  return {
    save: (options, keep) =>
      run(() => {
        pending.put(options.challenge, options);
        keepNewest(keep, ({ browserId }) => browserId === options.browserId);
      }),
    find: (challenge) => run(() => pending.get(challenge)),
    take: (challenge) => run(() => pending.remove(challenge).length > 0),
    sweep: (expiredBefore, keep) =>
      run(() => {
        pending.remove(({ expiresAt }) => expiresAt < expiredBefore);
        keepNewest(keep, () => true);
      }),
  };
}
