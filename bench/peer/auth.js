import { passkey } from "@better-auth/passkey";
import Database from "better-sqlite3";

// The same durability as Keyturn's. During the build there is no file, and nothing is stored.
const database = new Database(process.env.DATABASE_FILE ?? ":memory:");
database.pragma("journal_mode = WAL");
database.pragma("synchronous = FULL");
const origin = `http://localhost:${process.env.PORT ?? 3000}`;

export const options = {
  database,
  baseURL: origin,
  secret: "a-secret-for-the-benchmark-of-sufficient-length",
  emailAndPassword: { enabled: true },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [passkey({ rpID: "localhost", origin })],
};
