import { PrismaPg } from "@prisma/adapter-pg";
import { describeDatabase } from "../../config/database.ts";
import { SetupError } from "../../config/setup-error.ts";
import type { Client } from "./connection.ts";
import type { Database } from "./database.ts";
import { PrismaClient } from "./generated/postgresql/client.ts";
import { readMigrations } from "./migrations.ts";
import { migratePostgres } from "./postgres-migrate.ts";
import { createPool, type PoolOptions } from "./postgres-pool.ts";

// The second half frees the locks of an instance that vanished in the middle of a transaction.
const TAKE_LOCK = `SELECT pg_advisory_xact_lock(hashtextextended($1, 0)),
  set_config('idle_in_transaction_session_timeout', '15000', true)`;

function takeLock(db: Client, lock: string): Promise<unknown> {
  return db.$executeRawUnsafe(TAKE_LOCK, lock);
}

export function explainPostgresFailure(url: string, error: unknown): unknown {
  if (error instanceof SetupError || !(error instanceof Error)) return error;
  const reason = error.message || (error as NodeJS.ErrnoException).code;
  return new SetupError(
    `Cannot use ${describeDatabase({ kind: "postgresql", url })}: ${reason}. Check DATABASE_URL and the server.`,
  );
}

export async function openPostgres(url: string, options: PoolOptions): Promise<Database> {
  const migrations = readMigrations("postgresql");
  const applied = await migratePostgres(url, migrations).catch((error: unknown) => {
    throw explainPostgresFailure(url, error);
  });
  const adapter = new PrismaPg(createPool(url, options), { disposeExternalPool: true });
  // Both clients come from the same models, so one set of types serves.
  const prisma = new PrismaClient({ adapter }) as unknown as Database["prisma"];
  return { provider: "postgresql", prisma, takeLock, migrations, applied };
}
