import type { Credential, CredentialRepository } from "../credentials.ts";
import type { Insert, Query } from "./connection.ts";
import type { Credential as Row } from "./generated/sqlite/client.ts";

function fromRow(row: Row): Credential {
  return { ...row, signCount: Number(row.signCount), transports: JSON.parse(row.transports) as string[] };
}

export function prismaCredentials(query: Query, insert: Insert): CredentialRepository {
  return {
    async findById(id) {
      const row = await query((db) => db.credential.findUnique({ where: { id } }));
      return row && fromRow(row);
    },
    async findByUser(accountId) {
      const rows = await query((db) => db.credential.findMany({ where: { accountId }, orderBy: { createdAt: "asc" } }));
      return rows.map(fromRow);
    },
    isEmpty: async () => (await query((db) => db.credential.findFirst({ select: { id: true } }))) === null,
    create(credential) {
      const data = { ...credential, transports: JSON.stringify(credential.transports) };
      return insert((db, options) => db.credential.createMany({ ...options, data }));
    },
    async update(id, data, condition) {
      const where = { id, signCount: { lt: condition?.signCountBelow } };
      const { count } = await query((db) => db.credential.updateMany({ where, data }));
      return count > 0;
    },
    async delete(id) {
      await query((db) => db.credential.deleteMany({ where: { id } }));
    },
  };
}
