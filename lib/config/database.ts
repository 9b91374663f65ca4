import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { wrongSetting } from "./setup-error.ts";

export type DatabaseSettings =
  { kind: "sqlite"; path: string } | { kind: "postgresql"; url: string } | { kind: "memory" };

export function parseDatabaseUrl(typed: string | undefined, dataDir: string): DatabaseSettings {
  if (typed === undefined) return { kind: "sqlite", path: join(dataDir, "keyturn.db") };
  if (/^file:\/\/\//i.test(typed)) return { kind: "sqlite", path: fileURLToPath(typed) };
  if (/^file:./i.test(typed)) return { kind: "sqlite", path: resolve(typed.slice("file:".length)) };
  if (/^memory:$/i.test(typed)) return { kind: "memory" };
  // The value may hold a password, so it is not repeated.
  if (!/^postgres(ql)?:\/\//i.test(typed)) {
    throw wrongSetting("DATABASE_URL", null, "use file:PATH, postgres://USER:PASSWORD@HOST/DATABASE or memory:.");
  }
  // A Unix socket is named in the query, and leaves the host empty.
  if (!URL.canParse(typed.replace("@/", "@localhost/")) || typed.includes("#")) {
    throw wrongSetting(
      "DATABASE_URL",
      null,
      "it is not a valid URL. In the password, write # as %23, / as %2F and ? as %3F.",
    );
  }
  return { kind: "postgresql", url: typed };
}

/** For messages: where the data is, without the password. */
export function describeDatabase(database: DatabaseSettings): string {
  if (database.kind === "memory") return "memory (nothing is kept)";
  if (database.kind === "sqlite") return `SQLite at ${database.path}`;
  const url = URL.parse(database.url);
  return url?.host ? `PostgreSQL at ${url.host}${url.pathname}` : "PostgreSQL";
}
