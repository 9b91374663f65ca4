import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT, runTool, whenStale } from "./steps.mjs";

const GENERATED = "lib/store/prisma/generated";
export const SCHEMAS = { sqlite: "prisma/schema.prisma", postgresql: `${GENERATED}/postgresql.prisma` };

/** The models are written once. Prisma wants the provider in the schema, so PostgreSQL gets a copy. */
function derivePostgresSchema(): void {
  const schema = readFileSync(join(ROOT, SCHEMAS.sqlite), "utf8")
    .replace(/provider\s*=\s*"sqlite"/, 'provider = "postgresql"')
    .replace(/output\s*=\s*".*"/, 'output = "./postgresql"');
  mkdirSync(join(ROOT, GENERATED), { recursive: true });
  writeFileSync(join(ROOT, SCHEMAS.postgresql), schema);
}

/**
 * The adapter asks for better-sqlite3 12, which downloads or compiles its binary. This project overrides that with 13,
 * but an override does not reach whoever installs the package. So the package carries the adapter's one file.
 */
function copySqliteAdapter(): void {
  const from = join(ROOT, "node_modules/@prisma/adapter-better-sqlite3");
  for (const file of ["dist/index.mjs", "dist/index.d.mts", "LICENSE"]) {
    cpSync(join(from, file), join(ROOT, GENERATED, "sqlite-adapter", basename(file)));
  }
}

export function generateClients(): void {
  const step = {
    stamp: `${GENERATED}/.stamp`,
    inputs: [SCHEMAS.sqlite, "package-lock.json"],
    saying: "Generating the database clients.",
  };
  whenStale(step, () => {
    derivePostgresSchema();
    copySqliteAdapter();
    for (const schema of Object.values(SCHEMAS)) {
      // Generating never runs the schema engine, but Prisma downloads it unless pointed at some existing file.
      runTool(process.execPath, ["node_modules/prisma/build/index.js", "generate", "--no-hints", "--schema", schema], {
        PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
        CHECKPOINT_DISABLE: "1",
      });
    }
  });
}
