import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { expectRefusal, useServer } from "../support/api.ts";
import { must, signUp } from "../support/client.ts";

const server = useServer({ database: "sqlite" });

test("while another process holds the write lock, changes wait and everything else carries on", async () => {
  const { client, id } = await signUp(server);
  const other = new Database(join(server.folder, "data/keyturn.db")).exec("BEGIN IMMEDIATE");
  // One statement of Keyturn's own, and a transaction.
  const change = () => [
    client.post("/webauthn/authenticate/options"),
    client.send("PATCH", "/api/account", { json: { displayName: "Ada" } }),
  ];

  let answered = 0;
  const refused = change().map((answer) => answer.finally(() => answered++));
  for (let request = 0; request < 5; request++) expect((await client.me()).id).toBe(id);
  expect(answered).toBe(0);
  for (const answer of await Promise.all(refused)) expectRefusal(answer, 503, "database_unavailable");

  const waiting = change();
  must(200, await client.get("/healthz"));
  other.exec("ROLLBACK").close();
  expect((await Promise.all(waiting)).map(({ status }) => status)).toEqual([200, 204]);
});
