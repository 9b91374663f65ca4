import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname, join } from "node:path";
import { SetupError } from "../../config/setup-error.ts";
import { PACKAGE_ROOT } from "../../package-root.ts";
import type { Store } from "../store.ts";
import { connect } from "./connection.ts";
import { PrismaClient } from "./generated/sqlite/client.ts";
import { readMigrations } from "./migrations.ts";
import { prismaRepositories } from "./repositories.ts";
import { sqliteAdapter } from "./sqlite-adapter.ts";
import { migrateSqlite } from "./sqlite-migrate.ts";

function prepareFile(path: string): string[] {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    // SQLite gives its journal files the mode of this one.
    closeSync(openSync(path, "a", 0o600));
    return migrateSqlite(path, readMigrations(join(PACKAGE_ROOT, "prisma/migrations/sqlite")));
  } catch (error) {
    if (error instanceof SetupError || !(error instanceof Error)) throw error;
    throw new SetupError(`Cannot use the database ${path}: ${error.message}. Check DATA_DIR, its owner and its disk.`);
  }
}

export function openSqliteStore(path: string, onMigrated: (name: string) => void): Store {
  for (const name of prepareFile(path)) onMigrated(name);
  const prisma = new PrismaClient({ adapter: sqliteAdapter(path) });
  // SQLite runs one transaction at a time, so every lock is already held.
  const { query, transaction } = connect(prisma, async () => {});
  return { ...prismaRepositories(query), transaction, close: () => prisma.$disconnect() };
}
