import type { PendingOptions, PendingOptionsRepository } from "../pending-options.ts";
import { type Query, taken } from "./connection.ts";

export function prismaPendingOptions(query: Query): PendingOptionsRepository {
  async function keepNewest(keep: number, where: { browserId?: string }): Promise<void> {
    const newestSurplus = await query((db) =>
      db.pendingOptions.findFirst({ where, orderBy: { expiresAt: "desc" }, skip: keep, select: { expiresAt: true } }),
    );
    if (!newestSurplus) return;
    await query((db) =>
      db.pendingOptions.deleteMany({ where: { ...where, expiresAt: { lte: newestSurplus.expiresAt } } }),
    );
  }

  return {
    async save(data, keep) {
      await query((db) => db.pendingOptions.create({ data, select: { purpose: true } }));
      await keepNewest(keep, { browserId: data.browserId });
    },
    take({ challenge, browserIds, purposes }) {
      const where = { challenge, browserId: { in: browserIds }, purpose: { in: purposes } };
      return query((db) => taken(db.pendingOptions.delete({ where }))) as Promise<PendingOptions | null>;
    },
    async sweep(expiredBefore, keep) {
      await query((db) => db.pendingOptions.deleteMany({ where: { expiresAt: { lt: expiredBefore } } }));
      await keepNewest(keep, {});
    },
  };
}
