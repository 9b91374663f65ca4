import Database from "better-sqlite3";
import { afterEach, expect, test, vi } from "vitest";
import { TRANSACTION_MS } from "../../lib/store/prisma/database.ts";
import { takingTurns } from "../../lib/store/prisma/sqlite-turns.ts";

afterEach(() => vi.useRealTimers());

test("a transaction that hangs is rolled back, frees the connection, and can write no more", async () => {
  vi.useFakeTimers();
  const db = new Database(":memory:").exec("CREATE TABLE notes (text)");
  const turns = takingTurns(db);
  const write = (text) => turns.run(() => db.prepare("INSERT INTO notes VALUES (?)").run(text));
  const [hang, late] = [Promise.withResolvers(), Promise.withResolvers()];
  const outcome = turns
    .transaction(async () => {
      await write("undone");
      await hang.promise;
      late.resolve(await write("late").catch((error) => error.message));
    })
    .catch((error) => error.message);
  const queued = write("kept");

  await vi.advanceTimersByTimeAsync(TRANSACTION_MS);
  expect(await outcome).toContain("took over");
  await queued;
  hang.resolve();
  expect(await late.promise).toContain("already ended");
  expect(db.prepare("SELECT text FROM notes").pluck().all()).toEqual(["kept"]);
});
