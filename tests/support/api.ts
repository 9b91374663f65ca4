import { afterAll, beforeAll, expect } from "vitest";
import { exchange, uniqueName } from "./client.ts";
import { Server } from "./server.ts";

/** One server for all the tests of a file or a `describe`. */
export function useServer(options) {
  const server = new Server();
  beforeAll(async () => void (await Object.assign(server, await Server.prepare(options)).start()));
  afterAll(() => server.remove());
  return server;
}

/** The status, the stable code, and a message that says something. */
export function expectRefusal(answer, status, error) {
  expect({ status: answer.status, ...answer.json }).toEqual({
    status,
    error,
    message: expect.stringMatching(/\w+ \w+/),
  });
}

export function expectRedirect(answer, location) {
  expect({ status: answer.status, location: answer.headers.location }).toEqual({ status: 302, location });
}

export function secondsAgo(seconds) {
  return new Date(Date.now() - seconds * 1000);
}

/** A refusal of its own marks a place in the log, which may lag behind the answers. */
async function markLog(server) {
  const path = `/api/${uniqueName("mark")}`;
  await exchange(server.port, "GET", path);
  await server.logLine({ path });
  return server.logs.findLastIndex((line) => line.path === path);
}

/** Exactly the log lines that an action causes. */
export async function loggedBy(server, action) {
  const start = await markLog(server);
  await action();
  const end = await markLog(server);
  return server.logs.slice(start + 1, end);
}

/** Every row that a refused request must leave alone. Challenges and counts of guesses are meant to be spent. */
export async function lastingRows(server) {
  const tables = ["Account", "UserEntity", "Credential", "Activity", "Token", "Tombstone"];
  const rows = { Session: await server.sql('SELECT "id", "tokenHash", "confirmedAt" FROM "Session" ORDER BY 1') };
  for (const table of tables) rows[table] = await server.sql(`SELECT * FROM "${table}" ORDER BY 1, 2`);
  return rows;
}

export async function storedPasskey(server, { id }) {
  const [row] = await server.sql('SELECT * FROM "Credential" WHERE "id" = ?', id);
  const flags = row && { backupEligible: Boolean(row.backupEligible), backedUp: Boolean(row.backedUp) };
  return row && { ...row, ...flags, signCount: Number(row.signCount) };
}
