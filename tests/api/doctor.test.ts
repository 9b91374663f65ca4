import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { signUpAdministrator } from "../support/client.ts";
import { DATABASE, SECRET, Server, startServer } from "../support/server.ts";
import { freePort } from "../support/wait.ts";

async function doctor(server, env) {
  const { status, stdout } = await server.keyturn(["doctor"], { env });
  return {
    status,
    stdout,
    findings: stdout.match(/^(warning|problem) .*/gm)?.map((line) => line.replace(/ +/g, " ")) ?? [],
  };
}

const problem = (pattern) => ({ status: 1, findings: [expect.stringMatching(pattern)] });

test("before the first start it names what start-up will do, and does none of it", async () => {
  await using server = await Server.prepare();
  for (const _again of [1, 2]) {
    const { status, findings } = await doctor(server);
    expect(status).toBe(0);
    expect(findings).toContainEqual(expect.stringMatching(/^warning Migrations The next start applies: 0001_init/));
  }
  expect(existsSync(join(server.folder, "data"))).toBe(false);
});

test("it passes a sound site, and finds each thing that is then broken", async () => {
  await using server = await startServer({ env: { APP_URL: "HTTPS://Login.Example.com/", RP_ID: "example.com" } });
  await signUpAdministrator(server);
  const sound = await doctor(server);
  expect(sound).toMatchObject({ status: 0, findings: [] });
  expect(sound.stdout).toMatch(/Origin +https:\/\/login\.example\.com\nok +RP ID +example\.com\n/);
  expect(sound.stdout).not.toContain(SECRET);

  expect(await doctor(server, { APP_URL: "https://192.0.2.1" })).toMatchObject(
    problem(/^problem Settings APP_URL=.*IP address/),
  );
  expect(await doctor(server, { SESSION_SECRET: "x".repeat(32) })).toMatchObject(
    problem(/^problem Secret SESSION_SECRET differs/),
  );
  await server.sql("UPDATE _prisma_migrations SET migration_name = '9999_future'");
  expect(await doctor(server)).toMatchObject(problem(/^problem Database .*newer release/));
});

test.runIf(DATABASE === "sqlite")(
  "it finds a secret that others can read, and a file that is no database",
  async () => {
    await using server = await startServer();
    await signUpAdministrator(server);
    await server.stop();
    const secret = join(server.folder, "data/session-secret");
    chmodSync(secret, 0o644);
    expect(await doctor(server)).toMatchObject(problem(/^problem Secret .*chmod 600/));
    chmodSync(secret, 0o600);
    writeFileSync(join(server.folder, "data/keyturn.db"), "These are not the pages of a database.");
    expect(await doctor(server)).toMatchObject(problem(/^problem Database .*not a database/));
  },
);

test.runIf(DATABASE === "postgresql")(
  "it finds a database that is away, and keeps its password out of the report",
  async () => {
    await using server = await Server.prepare();
    const found = await doctor(server, {
      DATABASE_URL: `postgres://keyturn:hunter2@127.0.0.1:${await freePort()}/keyturn`,
    });
    expect(found).toMatchObject(problem(/^problem Database Cannot use PostgreSQL.*ECONNREFUSED/));
    expect(found.stdout).not.toContain("hunter2");
  },
);
