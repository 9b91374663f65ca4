import type { Repositories } from "../store.ts";
import { prismaAccounts } from "./accounts.ts";
import { prismaActivity } from "./activity.ts";
import { prismaAttempts, prismaFacts, prismaTombstones } from "./bookkeeping.ts";
import type { Query } from "./connection.ts";
import { prismaCredentials } from "./credentials.ts";
import { prismaPendingOptions } from "./pending-options.ts";
import { prismaSessions } from "./sessions.ts";
import { prismaTokens } from "./tokens.ts";
import { prismaUserEntities } from "./user-entities.ts";

export function prismaRepositories(query: Query): Repositories {
  const pendingOptions = prismaPendingOptions(query);
  return {
    accounts: prismaAccounts(query),
    userEntities: prismaUserEntities(query),
    credentials: prismaCredentials(query),
    creationOptions: pendingOptions,
    requestOptions: pendingOptions,
    sessions: prismaSessions(query),
    tokens: prismaTokens(query),
    tombstones: prismaTombstones(query),
    activity: prismaActivity(query),
    attempts: prismaAttempts(query),
    facts: prismaFacts(query),
  };
}
