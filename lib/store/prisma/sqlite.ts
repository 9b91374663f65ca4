import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type Sqlite from "better-sqlite3";
import { SetupError } from "../../config/setup-error.ts";
import type { Database, SqlValue } from "./database.ts";
import { PrismaClient } from "./generated/sqlite/client.ts";
import { type Migration, readMigrations } from "./migrations.ts";
import { openAdapter } from "./sqlite-adapter.ts";
import { migrateSqlite } from "./sqlite-migrate.ts";
import { statementRunner } from "./sqlite-statements.ts";
import { takingTurns } from "./sqlite-turns.ts";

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

// What was acknowledged survives a power cut.
const SYNCED = "PRAGMA synchronous = FULL";

/** The write-ahead log keeps changes in order, so the next sync covers this one too. */
function withoutSync<T>(db: Sqlite.Database, write: () => T): T {
  if (db.inTransaction) return write();
  db.exec("PRAGMA synchronous = NORMAL");
  try {
    return write();
  } finally {
    db.exec(SYNCED);
  }
}

export async function openSqlite(path: string): Promise<Database> {
  const migrations = readMigrations("sqlite");
  const applied = prepareFile(path, migrations);
  const { adapter, db } = await openAdapter(path);
  db.exec(SYNCED);
  const prisma = new PrismaClient({ adapter });
  const turns = takingTurns(db);
  const runStatement = statementRunner(db);
  return {
    provider: "sqlite",
    prisma,
    query: (run) => turns.run(() => run(prisma)),
    sql: <Row>(text: TemplateStringsArray, ...values: SqlValue[]) =>
      turns.run(() => runStatement(text, values) as Row[]),
    unsyncedSql: <Row>(text: TemplateStringsArray, ...values: SqlValue[]) =>
      turns.run(() => withoutSync(db, () => runStatement(text, values) as Row[])),
    // One transaction runs at a time, so every lock is already held.
    transaction: (_lock, work) => turns.transaction(work),
    close: () => turns.run(() => prisma.$disconnect().then(() => void db.close())),
    migrations,
    applied,
  };
}
