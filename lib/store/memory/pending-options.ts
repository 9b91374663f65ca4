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
    take: ({ challenge, browserIds, purposes }) =>
      run(() => {
        const options = pending.get(challenge);
        if (!options || !browserIds.includes(options.browserId) || !purposes.includes(options.purpose)) return null;
        pending.remove(challenge);
        return options;
      }),
    sweep: (expiredBefore, keep) =>
      run(() => {
        pending.remove(({ expiresAt }) => expiresAt < expiredBefore);
        keepNewest(keep, () => true);
      }),
  };
}
