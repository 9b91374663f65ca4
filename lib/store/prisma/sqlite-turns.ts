import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import type Sqlite from "better-sqlite3";
import pLimit from "p-limit";
import { TRANSACTION_MS } from "./database.ts";

const BUSY_PATIENCE_MS = 5000;
const BUSY_RETRY_MS = 20;

/** As the driver reports it, and as Prisma does. */
function isBusy(error: unknown): boolean {
  return (
    error instanceof Error &&
    (/^(SQLITE_BUSY|P1008)/.test("code" in error ? String(error.code) : "") ||
      error.message.includes("database is locked"))
  );
}

export interface Turns {
  /** Uses the connection: in the caller's transaction, or else between transactions. */
  run<T>(use: () => T | Promise<T>): Promise<T>;
  transaction<T>(work: () => Promise<T>): Promise<T>;
}

/**
 * There is one connection, so a query from another request would run inside an open transaction and be lost with
 * its rollback. Here queries and whole transactions take turns.
 */
export function takingTurns(db: Sqlite.Database): Turns {
  const oneAtATime = pLimit(1);
  const current = new AsyncLocalStorage<{ open: boolean }>();
  // IMMEDIATE waits for another process's write now. A deferred transaction would fail halfway instead.
  const [begin, commit] = [db.prepare("BEGIN IMMEDIATE"), db.prepare("COMMIT")];

  // The driver's own wait for another process's write would stop the whole server. This one lets others go first.
  db.pragma("busy_timeout = 0");
  async function inTurn<T>(use: () => T | Promise<T>): Promise<T> {
    for (const giveUpAt = Date.now() + BUSY_PATIENCE_MS; ; await sleep(BUSY_RETRY_MS)) {
      try {
        return await oneAtATime(use);
      } catch (error) {
        if (!isBusy(error) || Date.now() > giveUpAt) throw error;
      }
    }
  }

  async function run<T>(use: () => T | Promise<T>): Promise<T> {
    const own = current.getStore();
    if (!own) return inTurn(use);
    // After some errors, such as a full disk, SQLite rolls back by itself.
    if (!own.open || !db.inTransaction) throw new Error("The transaction has already ended.");
    return use();
  }

  async function transact<T>(work: () => Promise<T>): Promise<T> {
    begin.run();
    const own = { open: true };
    const overdue = Promise.withResolvers<never>();
    const timer = setTimeout(
      () => overdue.reject(new Error(`A transaction took over ${TRANSACTION_MS} ms.`)),
      TRANSACTION_MS,
    );
    try {
      const result = await Promise.race([current.run(own, work), overdue.promise]);
      commit.run();
      return result;
    } finally {
      clearTimeout(timer);
      own.open = false;
      if (db.inTransaction) db.exec("ROLLBACK");
    }
  }

  return { run, transaction: (work) => (current.getStore() ? run(work) : inTurn(() => transact(work))) };
}
