import { hash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { readMigrations } from "../../lib/store/prisma/migrations.ts";
import { migrateSqlite } from "../../lib/store/prisma/sqlite-migrate.ts";
import { signUp } from "../support/client.ts";
import { tempFolder } from "../support/folder.ts";
import { describeCatalogue } from "../support/schema/catalogue.ts";
import { PROVIDERS, scratchDatabase } from "../support/schema/scratch.ts";
import { Server, startServer } from "../support/server.ts";

const FIRST = { "1_pets": "CREATE TABLE pets (name TEXT);\nINSERT INTO pets VALUES ('Rex');\n" };
const SECOND = { "2_age": "ALTER TABLE pets ADD COLUMN age INTEGER;\n" };

describe.each(PROVIDERS)("%s", (provider) => {
  /** A release's migrations, read from files as its own are. */
  function release(scripts) {
    const root = tempFolder();
    for (const [name, sql] of Object.entries(scripts)) {
      const folder = join(root, "prisma/migrations", provider, name);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "migration.sql"), sql);
    }
    return readMigrations(provider, root);
  }

  async function migrated(scripts) {
    const database = await scratchDatabase(provider);
    await database.migrate(release(scripts));
    return database;
  }

  const contents = async (database) => [
    await describeCatalogue(database),
    await database.sql("SELECT * FROM pets"),
    await database.sql("SELECT * FROM _prisma_migrations"),
  ];

  async function expectRefusedUntouched(database, scripts, message) {
    const before = await contents(database);
    await expect(database.migrate(release(scripts))).rejects.toThrow(message);
    expect(await contents(database)).toEqual(before);
  }

  test("an upgrade applies only what is new, keeps the data, and is recorded as Prisma records it", async () => {
    const database = await migrated(FIRST);
    const scripts = { ...FIRST, ...SECOND };
    expect(await database.migrate(release(scripts))).toEqual(["2_age"]);
    expect(await database.migrate(release(scripts))).toEqual([]);
    expect(await database.sql("SELECT * FROM pets")).toEqual([{ name: "Rex", age: null }]);
    expect(await database.sql("SELECT * FROM _prisma_migrations ORDER BY migration_name")).toMatchObject(
      Object.entries(scripts).map(([name, sql]) => ({
        migration_name: name,
        checksum: hash("sha256", sql),
        finished_at: expect.anything(),
        rolled_back_at: null,
        applied_steps_count: 1,
      })),
    );
  });

  test("a failing migration is named, and leaves nothing of itself or of the one before it", async () => {
    const database = await migrated(FIRST);
    const failing = { "3_broken": "BEGIN;\nDELETE FROM pets;\nCOMMIT;\nSELECT * FROM nowhere;\n" };
    await expectRefusedUntouched(database, { ...FIRST, ...SECOND, ...failing }, /3_broken failed: .*nowhere/);
    expect(await database.migrate(release({ ...FIRST, ...SECOND }))).toEqual(["2_age"]);
  });

  test("a failing first migration leaves an empty database", async () => {
    const database = await scratchDatabase(provider);
    await expect(database.migrate(release({ ...FIRST, "2_broken": "NONSENSE;" }))).rejects.toThrow("2_broken");
    expect(await describeCatalogue(database)).toEqual([]);
    await expect(database.sql("SELECT * FROM _prisma_migrations")).rejects.toThrow(/no such table|does not exist/);
  });

  test("an unknown migration stops even those that are pending", async () => {
    const database = await migrated({ ...FIRST, ...SECOND });
    await expectRefusedUntouched(database, { ...FIRST, "3_empty": "DELETE FROM pets;" }, /newer release.*2_age/);
  });

  test("a migration edited after it was applied is refused, but other line endings are not", async () => {
    const database = await migrated(FIRST);
    await expectRefusedUntouched(database, { "1_pets": "SELECT 1;", ...SECOND }, "1_pets was edited");
    expect(await database.migrate(release({ "1_pets": FIRST["1_pets"].replaceAll("\n", "\r\n") }))).toEqual([]);
  });

  test("a migration that Prisma left half done is refused until it is marked as rolled back", async () => {
    const database = await migrated(FIRST);
    await database.sql("INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('x', '', '2_age')");
    await expectRefusedUntouched(database, { ...FIRST, ...SECOND }, "2_age was left half done");
    await database.sql("UPDATE _prisma_migrations SET rolled_back_at = started_at WHERE id = 'x'");
    expect(await database.migrate(release({ ...FIRST, ...SECOND }))).toEqual(["2_age"]);
  });

  test("the server and the command refuse a newer release's database", async () => {
    await using server = await Server.prepare({ database: provider });
    expect((await server.keyturn(["user", "list"])).status).toBe(0);
    await server.sql(
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', '', '9999_future', ?)",
      new Date(),
    );
    const bytes = () => provider === "sqlite" && hash("sha256", readFileSync(join(server.folder, "data/keyturn.db")));
    const before = bytes();
    for (const args of [["start"], ["invite"]]) {
      const stderr = expect.stringMatching(/^The database comes from a newer release.*9999_future.*\n$/);
      expect(await server.keyturn(args)).toMatchObject({ status: 1, stderr });
    }
    expect(bytes()).toBe(before);
    expect(await server.count("Token")).toBe(0);
  });
});

test("commands that meet on a new SQLite file migrate it once", async () => {
  await using server = await Server.prepare({ database: "sqlite" });
  const runs = await Promise.all([1, 2, 3, 4].map(() => server.keyturn(["invite"])));
  expect(runs).toMatchObject(runs.map(() => ({ status: 0 })));
  expect(runs.filter(({ stderr }) => stderr.includes("Applied the migration"))).toHaveLength(1);
});

test("a new SQLite file that someone else is writing to is waited for", async () => {
  const path = join(tempFolder(), "keyturn.db");
  const writer = new Worker(
    `const { parentPort, workerData } = require("node:worker_threads");
    const db = require("better-sqlite3")(workerData).exec("BEGIN IMMEDIATE");
    parentPort.postMessage("locked");
    setTimeout(() => db.close(), 300);`,
    { eval: true, workerData: path },
  );
  await once(writer, "message");
  expect(migrateSqlite(path, readMigrations("sqlite"))).toContain("0001_init");
});

test.skipIf(process.platform === "win32")("the data folder and every file in it are the owner's alone", async () => {
  await using server = await startServer({ database: "sqlite" });
  await signUp(server);
  const data = join(server.folder, "data");
  const modes = [".", ...readdirSync(data)].map((name) => [name, statSync(join(data, name)).mode & 0o777]);
  expect(Object.fromEntries(modes)).toEqual({
    ".": 0o700,
    "keyturn.db": 0o600,
    "keyturn.db-shm": 0o600,
    "keyturn.db-wal": 0o600,
    "session-secret": 0o600,
  });
});

test("a file that is no database is refused and left as it was", async () => {
  await using server = await Server.prepare({ env: { DATABASE_URL: "file:notes.txt" } });
  const path = join(server.folder, "notes.txt");
  writeFileSync(path, "Some notes.\n".repeat(50));
  const { status, stderr } = await server.keyturn(["start"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("notes.txt: file is not a database")]);
  expect(readFileSync(path, "utf8")).toBe("Some notes.\n".repeat(50));
});
