import type { Session, SessionRepository } from "../sessions.ts";
import { type Query, taken } from "./connection.ts";

export function prismaSessions(query: Query): SessionRepository {
  return {
    findById: (id) => query((db) => db.session.findUnique({ where: { id } })) as Promise<Session | null>,
    findByTokenHash: (tokenHash) =>
      query((db) => db.session.findUnique({ where: { tokenHash } })) as Promise<Session | null>,
    findByAccount: (accountId, take) =>
      query((db) => db.session.findMany({ where: { accountId }, orderBy: { lastSeenAt: "desc" }, take })) as Promise<
        Session[]
      >,
    async create(data) {
      await query((db) => db.session.create({ data, select: { id: true } }));
    },
    async touch(id, lastSeenAt) {
      await query((db) => db.session.updateMany({ where: { id }, data: { lastSeenAt } }));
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
