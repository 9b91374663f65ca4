import type { AttemptRepository, FactRepository, TombstoneRepository } from "../store.ts";
import type { Memory } from "./tables.ts";

export function memoryTombstones({ table, run }: Memory): TombstoneRepository {
  const tombstones = table<true>();
  return {
    add: (kind, hash) => run(() => tombstones.put(`${kind} ${hash}`, true)),
    has: (kind, hash) => run(() => tombstones.get(`${kind} ${hash}`) !== null),
  };
}

export function memoryAttempts({ table, run }: Memory): AttemptRepository {
  const attempts = table<{ count: number; expiresAt: Date }>();
  return {
    add: (key, expiresAt) =>
      run(() => {
        const last = attempts.get(key);
        const next = last && last.expiresAt > new Date() ? { ...last, count: last.count + 1 } : { count: 1, expiresAt };
        attempts.put(key, next);
        return next;
      }),
    clear: (key) => run(() => void attempts.remove(key)),
    sweep: (expiredBefore) => run(() => void attempts.remove(({ expiresAt }) => expiresAt < expiredBefore)),
  };
}

export function memoryFacts({ table, run }: Memory): FactRepository {
  const facts = table<string>();
  return {
    get: (name) => run(() => facts.get(name)),
    set: (name, value) => run(() => facts.put(name, value)),
  };
}
