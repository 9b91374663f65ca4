import { passkey } from "@better-auth/passkey";
import Database from "better-sqlite3";

// Keyturn's settings, unless this is the control that never waits for the disk. During the build there is no file, and nothing is stored.
const database = new Database(process.env.DATABASE_FILE ?? ":memory:");
database.pragma("journal_mode = WAL");
database.pragma(`synchronous = ${process.env.SYNCHRONOUS ?? "FULL"}`);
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
