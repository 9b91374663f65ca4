import { randomUUID } from "node:crypto";
import pg from "pg";
import { type Migration, pendingMigrations, type RecordedMigration } from "./migrations.ts";

// The table and the lock that `prisma migrate` uses, so that both agree on what has been applied.
const MIGRATION_LOCK = 72_707_369;
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" VARCHAR(36) PRIMARY KEY NOT NULL,
  "checksum" VARCHAR(64) NOT NULL,
  "finished_at" TIMESTAMPTZ,
  "migration_name" VARCHAR(255) NOT NULL,
  "logs" TEXT,
  "rolled_back_at" TIMESTAMPTZ,
  "started_at" TIMESTAMPTZ NOT NULL DEFAULT now(),
  "applied_steps_count" INTEGER NOT NULL DEFAULT 0
)`;

async function readHistory(db: pg.Client): Promise<RecordedMigration[]> {
  const table = await db.query(
    "SELECT 1 FROM pg_tables WHERE tablename = '_prisma_migrations' AND schemaname = current_schema()",
  );
  if (table.rowCount === 0) return [];
  const { rows } = await db.query<RecordedMigration>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL`,
  );
  return rows;
}

async function apply(db: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  await db.query(CREATE_HISTORY);
  await db.query(sql);
  await db.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}

async function withClient<T>(url: string, work: (db: pg.Client) => Promise<T>): Promise<T> {
  const db = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  await db.connect();
  try {
    return await work(db);
  } finally {
    // This rolls back a transaction that is still open.
    await db.end();
  }
}

export function readPostgresHistory(url: string): Promise<RecordedMigration[]> {
  return withClient(url, readHistory);
}

/** Applies all pending migrations in one transaction, and returns their names. */
export function migratePostgres(url: string, known: Migration[]): Promise<string[]> {
  return withClient(url, async (db) => {
    await db.query("BEGIN");
    // Instances that start together take turns.
    await db.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
    const pending = pendingMigrations(known, await readHistory(db));
    for (const migration of pending) await apply(db, migration);
    await db.query("COMMIT");
    return pending.map(({ name }) => name);
  });
}
