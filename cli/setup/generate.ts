import { runTool, whenStale } from "./steps.mjs";

export function generateClient(): void {
  const step = {
    stamp: "lib/store/prisma/generated/.stamp",
    inputs: ["prisma/schema.prisma", "node_modules/prisma/package.json"],
    saying: "Generating the database client.",
  };
  whenStale(step, () =>
    // Generating never runs the schema engine, but Prisma downloads it unless pointed at some existing file.
    runTool(process.execPath, ["node_modules/prisma/build/index.js", "generate", "--no-hints"], {
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: "1",
    }),
  );
}
