import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import Sqlite from "better-sqlite3";
import type { DatabaseSettings } from "../../config/database.ts";
import { SetupError } from "../../config/setup-error.ts";
import { pendingMigrations, type RecordedMigration, readMigrations } from "./migrations.ts";
import { explainPostgresFailure } from "./postgres.ts";
import { readPostgresHistory } from "./postgres-migrate.ts";
import { readHistory } from "./sqlite-migrate.ts";

function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(path));
}

function inspectSqlite(path: string): RecordedMigration[] {
  try {
    // SQLite writes its journal beside the file.
    for (const needed of [path, dirname(path)]) accessSync(nearestExisting(needed), constants.W_OK);
    const folder = nearestExisting(dirname(path));
    if (!statSync(folder).isDirectory()) throw new Error(`${folder} is not a folder`);
    if (!existsSync(path)) return [];
    const db = new Sqlite(path, { fileMustExist: true });
    try {
      const verdict = db.pragma("quick_check(1)", { simple: true });
      if (verdict !== "ok") throw new Error(`it is damaged (${String(verdict).replace(/\s+/g, " ")})`);
      return readHistory(db);
    } finally {
      db.close();
    }
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new SetupError(
      `Cannot use the database ${path}: ${reason}. Check its owner and its disk, or restore a backup.`,
    );
  }
}

/** The names of the migrations that the next start would apply. Creates nothing and changes nothing. */
export async function inspectDatabase(settings: Exclude<DatabaseSettings, { kind: "memory" }>): Promise<string[]> {
  const history =
    settings.kind === "sqlite"
      ? inspectSqlite(settings.path)
      : await readPostgresHistory(settings.url).catch((error: unknown) => {
          throw explainPostgresFailure(settings.url, error);
        });
  return pendingMigrations(readMigrations(settings.kind), history).map(({ name }) => name);
}
