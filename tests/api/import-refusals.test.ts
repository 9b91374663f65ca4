import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, Server } from "../support/server.ts";
import { exportFrom, parseExport, resealed, succeed } from "../support/transfer.ts";

const FIXTURE = join(ROOT, "tests/fixtures/1.0.0/export.jsonl");
const text = readFileSync(FIXTURE, "utf8");
const [firstId, secondId] = parseExport(FIXTURE).tables.UserEntity.map(({ id }) => id);

test("a file that fails late leaves the database as it was", async () => {
  await using server = await Server.prepare();
  await succeed(server, "invite");
  const before = parseExport(await exportFrom(server)).tables;
  const last = text.lastIndexOf(secondId);
  const duplicated = text.slice(0, last) + firstId + text.slice(last + secondId.length);

  for (const [content, message] of [
    [text.slice(0, text.indexOf('{"sha256"')), "is truncated"],
    [duplicated, "its checksum does not match"],
    [resealed(duplicated), "a row of UserEntity could not be written"],
    [resealed(text.replace('"name":"label"', '"name":"colour"')), "holds the column Credential.colour"],
    [resealed(text.replace('"migrations":[', '"migrations":["9999_later",')), "it has the migration 9999_later"],
  ]) {
    writeFileSync(join(server.folder, "bad.jsonl"), content);
    const { status, stdout, stderr } = await server.keyturn(["import", "bad.jsonl"]);
    expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
    expect(stderr).toMatch(/\nNothing was imported\.\n$/);
  }
  expect(parseExport(await exportFrom(server)).tables).toEqual(before);
});

test("of two imports at once, one succeeds and the other finds accounts", async () => {
  await using server = await Server.prepare();
  await succeed(server, "user", "list");
  const runs = await Promise.all([server.keyturn(["import", FIXTURE]), server.keyturn(["import", FIXTURE])]);
  expect(runs.map(({ status }) => status).sort()).toEqual([0, 1]);
  expect(runs.find(({ status }) => status === 1).stderr).toContain("already has accounts");
  expect(await server.count("Account")).toBe(parseExport(FIXTURE).tables.Account.length);
});

test("an export does not make up an empty database", async () => {
  await using server = await Server.prepare();
  const { status, stderr } = await server.keyturn(["export", "backup.jsonl"]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("There is no Keyturn database") });
});
