import { expect, test } from "vitest";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";
import { startServer } from "../support/server.ts";

const ROUNDS = 20;
const BROWSERS = 6;

/** Signs up and adds a second passkey, again and again, until the server is gone. */
async function registerUntilKilled(server, acknowledge) {
  try {
    for (;;) {
      const { client, passkey, id } = await signUp(server);
      acknowledge({ passkey, id, client: client.copy() });
      const second = new Passkey();
      must(200, await client.register(second));
      acknowledge({ passkey: second, id });
    }
  } catch (error) {
    if (!["ECONNRESET", "ECONNREFUSED", "EPIPE"].includes(error.code)) throw error;
  }
}

test("kill -9 amid registrations, twenty times, loses nothing acknowledged and leaves no half account", async () => {
  await using server = await startServer({ database: "sqlite", env: { RATE_LIMIT: "off" } });
  const acknowledged = [];

  for (let round = 0; round < ROUNDS; round++) {
    const enough = acknowledged.length + 1 + round;
    const acknowledge = (registration) => {
      // A different delay each time, so that the kill falls at different points of the others' transactions.
      if (acknowledged.push(registration) === enough) setTimeout(() => server.stop("SIGKILL"), round % 7);
    };
    await Promise.all(Array.from({ length: BROWSERS }, () => registerUntilKilled(server, acknowledge)));
    await server.run.closed;
    expect(server.run.child.signalCode).toBe("SIGKILL");
    await server.start();
  }

  expect(await server.sql("PRAGMA integrity_check")).toEqual([{ integrity_check: "ok" }]);
  for (const table of ["UserEntity", "Credential", "Session", "Activity"]) {
    expect(await server.count("Account", `id NOT IN (SELECT accountId FROM "${table}")`), `without ${table}`).toBe(0);
    expect(await server.count(table, 'accountId NOT IN (SELECT id FROM "Account")'), `orphan ${table}`).toBe(0);
  }
  expect(await server.count("Activity", "event = 'passkey_added'")).toBe(await server.count("Credential"));

  expect(acknowledged.length).toBeGreaterThan(200);
  for (const { passkey, id, client } of acknowledged) {
    const visitor = new Client(server);
    must(200, await visitor.signIn(passkey));
    expect(await visitor.me()).toMatchObject({ id });
    if (client) expect(await client.me()).toMatchObject({ id });
  }
}, 600_000);
