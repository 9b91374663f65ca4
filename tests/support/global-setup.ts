import { execFileSync } from "node:child_process";
import { startPostgres } from "./postgres.ts";
import { ROOT } from "./server.ts";

export function build() {
  execFileSync(process.execPath, ["cli/keyturn.mjs", "build"], { cwd: ROOT, stdio: "inherit" });
}

/** Builds the site if it is stale, and starts the PostgreSQL in which each test makes its own database. */
export default async function setup() {
  build();
  const postgres = await startPostgres();
  process.env.TEST_POSTGRES_URL = postgres.url;
  return () => postgres.remove();
}
