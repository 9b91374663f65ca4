import type { Activity, ActivityRepository } from "../activity.ts";
import { ascending, type Memory } from "./tables.ts";

export function memoryActivity({ table, run }: Memory): ActivityRepository {
  const entries = table<Activity>();
  return {
    add: (entry) => run(() => entries.put(entry.id, entry)),
    list: ({ accountId, before, limit }) =>
      run(() =>
        entries
          .where(
            (entry) =>
              entry.accountId === (accountId ?? entry.accountId) && (before === undefined || entry.id < before),
          )
          .sort(ascending(({ id }) => id))
          .reverse()
          .slice(0, limit),
      ),
    deleteByAccount: (accountId) => run(() => void entries.remove((entry) => entry.accountId === accountId)),
    sweep: (olderThan) => run(() => void entries.remove(({ at }) => at < olderThan)),
  };
}
