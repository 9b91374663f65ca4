import { SetupError } from "../config/setup-error.ts";
import { type Migration, readMigrations } from "../store/prisma/migrations.ts";
import { type Dataset, quote, type Table, type Tables } from "./tables.ts";

/** `prisma migrate` puts the time before a migration's name, so its two versions may differ in that. */
function label(name: string): string {
  return name.replace(/^\d+_/, "");
}

function notYetApplied(known: Migration[], applied: string[]): Migration[] {
  const rest = [...known];
  for (const name of applied) {
    const index = rest.findIndex((migration) => label(migration.name) === label(name));
    if (index >= 0) rest.splice(index, 1);
  }
  return rest;
}

export function requireKnownMigrations(subject: string, applied: string[]): void {
  const known = [...readMigrations("sqlite"), ...readMigrations("postgresql")];
  const unknown = applied.find((name) => !known.some((migration) => migration.name === name));
  if (!unknown) return;
  throw new SetupError(
    `${subject} comes from a newer release or a fork: it has the migration ${unknown}, which this one lacks. ` +
      "Use the release that it comes from.",
  );
}

export function isFromEarlierRelease({ migrations }: Dataset): boolean {
  return (["sqlite", "postgresql"] as const).every(
    (kind) => notYetApplied(readMigrations(kind), migrations).length > 0,
  );
}

/** Nothing in the file may be dropped for want of a place. A column that the file lacks gets its default. */
export function requireRoomFor({ tables }: Dataset, present: Table[]): void {
  for (const { name, columns } of tables) {
    const table = present.find((candidate) => candidate.name === name);
    const homeless = columns.find((column) => !table?.columns.some((candidate) => candidate.name === column.name));
    if (!homeless) continue;
    throw new SetupError(
      `The file holds ${table ? `the column ${name}.${homeless.name}` : `the table ${name}`}, which the migrations ` +
        "here do not make. Add that migration, or import with the release that made the file.",
    );
  }
}

/**
 * Takes an earlier release's data through the migrations that came since, as an upgrade in place would have.
 * They alone know what was renamed or filled in. It happens in a SQLite file that vanishes when it is closed.
 */
export async function upgradeInScratch(dataset: Dataset): Promise<Tables> {
  const { default: Database } = await import("better-sqlite3");
  const { sqliteTables } = await import("./sqlite-tables.ts");
  const known = readMigrations("sqlite");
  const later = notYetApplied(known, dataset.migrations);
  const db = new Database("");
  const scratch = sqliteTables(db, "write");
  try {
    for (const { sql } of known.filter((migration) => !later.includes(migration))) db.exec(sql);
    requireRoomFor(dataset, await scratch.list());
    // A migration may have put rows in, which the file has too.
    for (const { name } of dataset.tables) db.exec(`DELETE FROM ${quote(name)}`);
    for await (const batch of dataset.batches) await scratch.insert(batch);
    for (const { sql } of later) db.exec(sql);
    return scratch;
  } catch (error) {
    db.close();
    throw error;
  }
}
