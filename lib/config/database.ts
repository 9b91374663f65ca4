import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { wrongSetting } from "./setup-error.ts";

export type DatabaseSettings = { kind: "sqlite"; path: string };

export function parseDatabaseUrl(typed: string | undefined, dataDir: string): DatabaseSettings {
  if (typed === undefined) return { kind: "sqlite", path: join(dataDir, "keyturn.db") };
  if (/^file:\/\/\//i.test(typed)) return { kind: "sqlite", path: fileURLToPath(typed) };
  if (/^file:./i.test(typed)) return { kind: "sqlite", path: resolve(typed.slice("file:".length)) };
  // The value may hold a password, so it is not repeated.
  throw wrongSetting("DATABASE_URL", null, "use file:PATH, or leave it unset.");
}
