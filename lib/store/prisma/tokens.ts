import type { Token, TokenRepository } from "../tokens.ts";
import { type Connection, taken } from "./connection.ts";

export function prismaTokens({ query }: Connection): TokenRepository {
  return {
    find: (hash) => query((db) => db.token.findUnique({ where: { hash } })) as Promise<Token | null>,
    list: (kind, expiresAfter) =>
      query((db) =>
        db.token.findMany({ where: { kind, expiresAt: { gt: expiresAfter } }, orderBy: { expiresAt: "desc" } }),
      ) as Promise<Token[]>,
    count: (accountId, kind) => query((db) => db.token.count({ where: { accountId, kind } })),
    async create(data) {
      await query((db) => db.token.create({ data }));
    },
    take: (hash) => query((db) => taken(db.token.delete({ where: { hash } }))) as Promise<Token | null>,
    async deleteByAccount(accountId, kind) {
      await query((db) => db.token.deleteMany({ where: { accountId, kind } }));
    },
    async sweep(expiredBefore) {
      await query((db) => db.token.deleteMany({ where: { expiresAt: { lt: expiredBefore } } }));
    },
  };
}
