import { randomUUID } from "node:crypto";
import Database from "better-sqlite3";
import { type Migration, migrationFailure, pendingMigrations, type RecordedMigration } from "./migrations.ts";

const LOCK_WAIT_MS = 30_000;

// The table that `prisma migrate` keeps, so that both agree on what has been applied.
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" TEXT PRIMARY KEY NOT NULL,
  "checksum" TEXT NOT NULL,
  "finished_at" DATETIME,
  "migration_name" TEXT NOT NULL,
  "logs" TEXT,
  "rolled_back_at" DATETIME,
  "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
  "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0
)`;

export function readHistory(db: Database.Database): RecordedMigration[] {
  if (!db.prepare("SELECT 1 FROM sqlite_master WHERE name = '_prisma_migrations'").get()) return [];
  return db
    .prepare<[], { migration_name: string; checksum: string; finished_at: unknown }>(
      "SELECT migration_name, checksum, finished_at FROM _prisma_migrations WHERE rolled_back_at IS NULL",
    )
    .all()
    .map((row) => ({ name: row.migration_name, checksum: row.checksum, finished: row.finished_at !== null }));
}

function apply(db: Database.Database, { name, sql, checksum }: Migration): void {
  const startedAt = Date.now();
  db.exec(CREATE_HISTORY);
  try {
    db.exec(sql);
  } catch (error) {
    throw migrationFailure(name, error);
  }
  db.prepare(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, started_at, finished_at, applied_steps_count)
     VALUES (?, ?, ?, ?, ?, 1)`,
  ).run(randomUUID(), checksum, name, BigInt(startedAt), BigInt(Date.now()));
}

/** SQLite does not wait for its lock here, as it does elsewhere, and another process may be doing the same. */
function enableWriteAheadLog(db: Database.Database): void {
  const giveUpAt = Date.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      db.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      const busy = error instanceof Database.SqliteError && error.code === "SQLITE_BUSY";
      if (!busy || Date.now() > giveUpAt) throw error;
      // Sleeps, in code that cannot await.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** Applies all pending migrations in one transaction, and returns their names. */
export function migrateSqlite(path: string, known: Migration[]): string[] {
  const db = new Database(path, { timeout: LOCK_WAIT_MS });
  try {
    // Read before any write, so that a newer release's database is left as it was.
    const upToDate = pendingMigrations(known, readHistory(db)).length === 0;
    enableWriteAheadLog(db);
    if (upToDate) return [];

    // Prisma rebuilds a table to alter it, and its own pragma for that has no effect inside a transaction.
    db.pragma("foreign_keys = OFF");
    const applyAll = db.transaction(() => {
      // Another process may have got here first.
      const pending = pendingMigrations(known, readHistory(db));
      for (const migration of pending) apply(db, migration);
      return pending.map(({ name }) => name);
    });
    return applyAll.immediate();
  } finally {
    db.close();
  }
}
