import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { SetupError } from "../../config/setup-error.ts";
import type { Database } from "./database.ts";
import { PrismaClient } from "./generated/sqlite/client.ts";
import { type Migration, readMigrations } from "./migrations.ts";
import { sqliteAdapter } from "./sqlite-adapter.ts";
import { migrateSqlite } from "./sqlite-migrate.ts";

function prepareFile(path: string, migrations: Migration[]): string[] {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    // SQLite gives its journal files the mode of this one.
    closeSync(openSync(path, "a", 0o600));
    return migrateSqlite(path, migrations);
  } catch (error) {
    if (error instanceof SetupError || !(error instanceof Error)) throw error;
    throw new SetupError(`Cannot use the database ${path}: ${error.message}. Check DATA_DIR, its owner and its disk.`);
  }
}

export function openSqlite(path: string): Database {
  const migrations = readMigrations("sqlite");
  const applied = prepareFile(path, migrations);
  const prisma = new PrismaClient({ adapter: sqliteAdapter(path) });
  // SQLite runs one transaction at a time, so every lock is already held.
  return { provider: "sqlite", prisma, takeLock: async () => {}, migrations, applied };
}
