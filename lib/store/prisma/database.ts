import type { DatabaseSettings } from "../../config/database.ts";
import type { Client } from "./connection.ts";
import type { PrismaClient } from "./generated/sqlite/client.ts";
import type { Migration, Provider } from "./migrations.ts";
import type { PoolOptions } from "./postgres-pool.ts";

/** An open, migrated database of either kind. */
export interface Database {
  provider: Provider;
  prisma: PrismaClient;
  /** Holds the named lock until the transaction ends. */
  takeLock(db: Client, lock: string): Promise<unknown>;
  migrations: Migration[];
  /** The migrations that opening it applied. */
  applied: string[];
}

/** Loads only the client that is needed. */
export async function openDatabase(
  settings: Exclude<DatabaseSettings, { kind: "memory" }>,
  options: PoolOptions = {},
): Promise<Database> {
  if (settings.kind === "sqlite") return (await import("./sqlite.ts")).openSqlite(settings.path);
  return (await import("./postgres.ts")).openPostgres(settings.url, options);
}
