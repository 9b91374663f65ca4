import type { Session, SessionRepository } from "../sessions.ts";
import { type Connection, taken } from "./connection.ts";

export function prismaSessions({ query, sql }: Connection): SessionRepository {
  return {
    findById: async (id) => (await sql<Session>`SELECT * FROM "Session" WHERE id = ${id}`)[0] ?? null,
    findByTokenHash: async (hash) =>
      (await sql<Session>`SELECT * FROM "Session" WHERE "tokenHash" = ${hash}`)[0] ?? null,
    findByAccount: (accountId, take) =>
      query((db) => db.session.findMany({ where: { accountId }, orderBy: { lastSeenAt: "desc" }, take })) as Promise<
        Session[]
      >,
    async create({
      id,
      tokenHash,
      accountId,
      openedBy,
      confirmedBy,
      address,
      userAgent,
      createdAt,
      confirmedAt,
      lastSeenAt,
    }) {
      await sql`
        INSERT INTO "Session" (id, "tokenHash", "accountId", "openedBy", "confirmedBy", address, "userAgent",
          "createdAt", "confirmedAt", "lastSeenAt")
        VALUES (${id}, ${tokenHash}, ${accountId}, ${openedBy}, ${confirmedBy}, ${address}, ${userAgent},
          ${createdAt}, ${confirmedAt}, ${lastSeenAt})`;
    },
    async touch(id, lastSeenAt) {
      await sql`UPDATE "Session" SET "lastSeenAt" = ${lastSeenAt} WHERE id = ${id}`;
    },
    take: (tokenHash) => query((db) => taken(db.session.delete({ where: { tokenHash } }))) as Promise<Session | null>,
    async deleteByAccount(accountId, { id, exceptId, via } = {}) {
      const where = {
        accountId,
        id: { equals: id, not: exceptId },
        OR: via && [{ openedBy: via }, { confirmedBy: via }],
      };
      const { count } = await query((db) => db.session.deleteMany({ where }));
      return count;
    },
    async sweep({ lastSeenBefore, confirmedBefore }) {
      const where = { OR: [{ lastSeenAt: { lt: lastSeenBefore } }, { confirmedAt: { lt: confirmedBefore } }] };
      await query((db) => db.session.deleteMany({ where }));
    },
  };
}
