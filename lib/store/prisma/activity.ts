import type { Activity, ActivityRepository } from "../activity.ts";
import type { Query } from "./connection.ts";

export function prismaActivity(query: Query): ActivityRepository {
  return {
    async add(data) {
      await query((db) => db.activity.create({ data, select: { id: true } }));
    },
    list: ({ accountId, before, limit }) =>
      query((db) =>
        db.activity.findMany({ where: { accountId, id: { lt: before } }, orderBy: { id: "desc" }, take: limit }),
      ) as Promise<Activity[]>,
    async deleteByAccount(accountId) {
      await query((db) => db.activity.deleteMany({ where: { accountId } }));
    },
    async sweep(olderThan) {
      await query((db) => db.activity.deleteMany({ where: { at: { lt: olderThan } } }));
    },
  };
}
