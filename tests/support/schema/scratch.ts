import { join } from "node:path";
import Database from "better-sqlite3";
import { migratePostgres } from "../../../lib/store/prisma/postgres-migrate.ts";
import { resolvePostgresUrl } from "../../../lib/store/prisma/postgres-url.ts";
import { migrateSqlite } from "../../../lib/store/prisma/sqlite-migrate.ts";
import { tempFolder } from "../folder.ts";
import { createPostgresDatabase, queryPostgres } from "../postgres.ts";

export const PROVIDERS = ["sqlite", "postgresql"];

/** An empty database for the running test. `migrate` gives the names that it applied. */
export async function scratchDatabase(provider) {
  if (provider === "postgresql") {
    const url = await createPostgresDatabase();
    const migrate = async (known) => (await migratePostgres(await resolvePostgresUrl(url), known)).applied;
    return { provider, migrate, sql: (text) => queryPostgres(url, text) };
  }
  const path = join(tempFolder(), "scratch.db");
  async function sql(text) {
    const db = new Database(path);
    try {
      const statement = db.prepare(text);
      return statement.reader ? statement.all() : statement.run();
    } finally {
      db.close();
    }
  }
  return { provider, migrate: async (known) => migrateSqlite(path, known), sql };
}
