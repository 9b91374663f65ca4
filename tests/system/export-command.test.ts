import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, Server } from "../support/server.ts";
import { exportFrom, parseExport, resealed, succeed } from "../support/transfer.ts";

const FIXTURE = join(ROOT, "tests/fixtures/1.0.0/export.jsonl");

const server = new Server();
beforeAll(async () => {
  Object.assign(server, await Server.prepare());
  await succeed(server, "import", FIXTURE);
});
afterAll(() => server.remove());

async function expectFailure(running, message) {
  expect(await running).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
}

test("the file is the owner's alone, and is replaced only on request", async () => {
  const { stdout, stderr } = await succeed(server, "export", "my backup.jsonl");
  expect(stdout).toMatch(/^Exported \d accounts and \d passkeys \(\d+ rows in all\) to my backup.jsonl/);
  expect(stderr).toContain("(100%)");
  const path = join(server.folder, "my backup.jsonl");
  if (process.platform !== "win32") expect(statSync(path).mode & 0o777).toBe(0o600);

  const first = readFileSync(path, "utf8");
  await expectFailure(server.keyturn(["export", path]), "replace it with --force");
  expect(readFileSync(path, "utf8")).toBe(first);
  await succeed(server, "export", path, "--force");
  expect(readFileSync(path, "utf8")).not.toBe(first);
  expect(readdirSync(server.folder).filter((name) => name.endsWith(".partial"))).toEqual([]);
});

test("--force replaces nothing but an export", async () => {
  await expectFailure(server.keyturn(["export", "data/keyturn.db", "--force"]), "exists and is not an export");
  await expectFailure(server.keyturn(["export", "data", "--force"]), "exists and is not an export");
});

test("a missing file or folder is named", async () => {
  await expectFailure(server.keyturn(["import", "missing.jsonl"]), "Cannot import missing.jsonl");
  await expectFailure(server.keyturn(["export", "missing/backup.jsonl"]), "no such file or directory");
});

test("another application's table is named and left out", async () => {
  await server.sql("CREATE TABLE users (name TEXT)");
  const { stderr } = await succeed(server, "export", "shared.jsonl");
  expect(stderr).toContain("Leaving out the table users");
  expect(parseExport(join(server.folder, "shared.jsonl")).tables).not.toHaveProperty("users");
});

test("passkeys made for another RP ID are pointed out", async () => {
  await server.sql(`INSERT OR REPLACE INTO "Fact" VALUES ('rp-id', 'example.com')`);
  await using target = await Server.prepare();
  const { stderr } = await succeed(target, "import", await exportFrom(server));
  expect(stderr).toContain("belong to the RP ID example.com, and this site's is localhost");
});

test("a large export goes in and comes out whole", async () => {
  const text = readFileSync(await exportFrom(server), "utf8");
  const added = Array.from({ length: 2345 }, (_row, index) => `["${index}","username"]\n`).join("");
  const header = JSON.parse(text.slice(0, text.indexOf("\n")));
  const tombstones = header.tables.find(({ name }) => name === "Tombstone");
  tombstones.rows += 2345;
  const rest = text.slice(text.indexOf("\n")).replace('{"table":"Tombstone"}\n', `$&${added}`);
  const path = join(server.folder, "large.jsonl");
  writeFileSync(path, resealed(JSON.stringify(header) + rest));

  for (const database of ["sqlite", "postgresql"]) {
    await using target = await Server.prepare({ database });
    await succeed(target, "import", path);
    expect(parseExport(await exportFrom(target)).tables.Tombstone).toHaveLength(tombstones.rows);
  }
});

const withMemory = (config) =>
  `import { memoryStore } from "keyturn/lib/store/memory/store.ts"; export default ${config};`;

test.each([
  [{ env: { DATABASE_URL: "memory:" } }, "cannot reach a server's memory"],
  [{ config: withMemory("{ store: memoryStore }") }, "keyturn.config.ts replaces the store"],
  [{ config: withMemory("{ repositories: { credentials: memoryStore().credentials } }") }, "repositories.credentials"],
])("data that the commands cannot see is refused: %#", async (options, message) => {
  await using elsewhere = await Server.prepare(options);
  await expectFailure(elsewhere.keyturn(["export", "backup.jsonl"]), message);
  await expectFailure(elsewhere.keyturn(["import", FIXTURE]), message);
  expect(readdirSync(elsewhere.folder)).not.toContain("backup.jsonl");
});

test("sessions that are kept elsewhere do not stop the commands", async () => {
  await using site = await Server.prepare({
    config: withMemory("{ repositories: { sessions: memoryStore().sessions } }"),
  });
  expect((await succeed(site, "import", FIXTURE)).stderr).toContain("keeps them elsewhere: sessions");
});
