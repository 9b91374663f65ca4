import type { UserEntity, UserEntityRepository } from "../user-entities.ts";
import { ascending, type Memory } from "./tables.ts";

export function memoryUserEntities({ table, run }: Memory): UserEntityRepository {
  const entities = table<UserEntity>();
  const where = (matches: (entity: UserEntity) => boolean): UserEntity[] =>
    entities.where(matches).sort(ascending(({ id }) => id));
  return {
    findById: (id) => run(() => entities.get(id)),
    findByUsername: (name) => run(() => where((entity) => entity.name === name)[0] ?? null),
    findByAccount: (accountId) => run(() => where((entity) => entity.accountId === accountId)),
    save: (entity) => run(() => entities.put(entity.id, entity)),
    delete: (id) => run(() => void entities.remove(id)),
  };
}
