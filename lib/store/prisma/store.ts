import type { Store } from "../store.ts";
import { prismaAccounts } from "./accounts.ts";
import { prismaActivity } from "./activity.ts";
import { prismaAttempts, prismaFacts, prismaTombstones } from "./bookkeeping.ts";
import { connect } from "./connection.ts";
import { prismaCredentials } from "./credentials.ts";
import type { Database } from "./database.ts";
import { prismaPendingOptions } from "./pending-options.ts";
import { prismaSessions } from "./sessions.ts";
import { prismaTokens } from "./tokens.ts";
import { prismaUserEntities } from "./user-entities.ts";

export function prismaStore(database: Database): Store {
  const { query, insert, transaction } = connect(database);
  const pendingOptions = prismaPendingOptions(query);
  return {
    accounts: prismaAccounts(query, insert),
    userEntities: prismaUserEntities(query),
    credentials: prismaCredentials(query, insert),
    creationOptions: pendingOptions,
    requestOptions: pendingOptions,
    sessions: prismaSessions(query),
    tokens: prismaTokens(query),
    tombstones: prismaTombstones(query),
    activity: prismaActivity(query),
    attempts: prismaAttempts(query),
    facts: prismaFacts(query),
    transaction,
    ping: () =>
      query(async (db) => {
        const rows = await db.$queryRaw<{ name: string }[]>`
          SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`;
        const missing = database.migrations.find(({ name }) => !rows.some((row) => row.name === name));
        if (missing) throw new Error(`The migration ${missing.name} is not applied.`);
      }),
    close: () => database.prisma.$disconnect(),
  };
}
