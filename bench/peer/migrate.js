import { getMigrations } from "better-auth/db/migration";
import { options } from "./auth.js";

await (await getMigrations(options)).runMigrations();
