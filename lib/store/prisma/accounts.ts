import type { Account, AccountRepository } from "../accounts.ts";
import type { Insert, Query } from "./connection.ts";
import type { Account as Row } from "./generated/sqlite/client.ts";

function fromRow(row: Row): Account {
  return { ...row, roles: row.roles ? row.roles.split(",") : [] };
}

export function prismaAccounts(query: Query, insert: Insert): AccountRepository {
  async function find(where: { id: string } | { usernameKey: string }): Promise<Account | null> {
    const row = await query((db) => db.account.findUnique({ where }));
    return row && fromRow(row);
  }

  return {
    findById: (id) => find({ id }),
    findByUsernameKey: (usernameKey) => find({ usernameKey }),
    async list({ prefix = "", after = "", limit }) {
      // A range, which the index serves on both databases. `startsWith` would be a LIKE, which it does not.
      const usernameKey = { gt: after, gte: prefix, lt: `${prefix}\u{10FFFF}` };
      const rows = await query((db) =>
        db.account.findMany({ where: { usernameKey }, orderBy: { usernameKey: "asc" }, take: limit }),
      );
      return rows.map(fromRow);
    },
    async anyEnabledWithRole(role, exceptId) {
      // The index on roles skips the accounts that have none. `contains` only narrows; the exact match follows.
      const groups = await query((db) =>
        db.account.groupBy({
          by: ["roles"],
          where: { roles: { gt: "", contains: role }, enabled: true, id: { not: exceptId } },
        }),
      );
      return groups.some(({ roles }) => roles.split(",").includes(role));
    },
    create: (account) =>
      insert((db, options) =>
        db.account.createMany({ ...options, data: { ...account, roles: account.roles.join(",") } }),
      ),
    async update(id, changes) {
      await query((db) =>
        db.account.updateMany({ where: { id }, data: { ...changes, roles: changes.roles?.join(",") } }),
      );
    },
    async delete(id) {
      await query((db) => db.account.deleteMany({ where: { id } }));
    },
  };
}
