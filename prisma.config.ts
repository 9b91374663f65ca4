import { defineConfig } from "prisma/config";
import { loadEnvironment } from "./lib/config/environment.ts";
import { parseSettings } from "./lib/config/settings.ts";

// For authoring migrations with Prisma's own commands. The site applies them itself.
const { database } = parseSettings(loadEnvironment());

export default defineConfig({
  schema: "prisma/schema.prisma",
  migrations: { path: "prisma/migrations/sqlite" },
  datasource: { url: `file:${database.path}` },
});
