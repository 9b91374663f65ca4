import type { SqlDriverAdapter, SqlDriverAdapterFactory, Transaction } from "@prisma/driver-adapter-utils";
import pLimit from "p-limit";
import { PrismaBetterSqlite3 } from "./generated/sqlite-adapter/index.mjs";

/**
 * Prisma's adapter has one connection, so a query from another request would run inside an open transaction
 * and be lost with its rollback. Here queries and whole transactions take turns.
 */
function takingTurns(adapter: SqlDriverAdapter): SqlDriverAdapter {
  const inTurn = pLimit(1);
  const { provider, adapterName } = adapter;

  async function startTransaction(): Promise<Transaction> {
    const started = Promise.withResolvers<void>();
    const ended = Promise.withResolvers<void>();
    inTurn(async () => {
      // IMMEDIATE waits for another process's write now. A deferred transaction would fail halfway instead.
      await adapter.executeScript("BEGIN IMMEDIATE");
      started.resolve();
      await ended.promise;
    }).catch(started.reject);
    await started.promise;

    async function rollback(): Promise<void> {
      try {
        await adapter.executeScript("ROLLBACK");
      } catch {
        // After some errors, such as a full disk, SQLite has already rolled back.
      } finally {
        ended.resolve();
      }
    }

    async function commit(): Promise<void> {
      try {
        await adapter.executeScript("COMMIT");
        ended.resolve();
      } catch (error) {
        await rollback();
        throw error;
      }
    }

    return {
      provider,
      adapterName,
      options: { usePhantomQuery: true },
      queryRaw: (query) => adapter.queryRaw(query),
      executeRaw: (query) => adapter.executeRaw(query),
      commit,
      rollback,
    };
  }

  return {
    provider,
    adapterName,
    queryRaw: (query) => inTurn(() => adapter.queryRaw(query)),
    executeRaw: (query) => inTurn(() => adapter.executeRaw(query)),
    executeScript: (script) => inTurn(() => adapter.executeScript(script)),
    startTransaction,
    dispose: () => inTurn(() => adapter.dispose()),
  };
}

export function sqliteAdapter(path: string): SqlDriverAdapterFactory {
  const factory = new PrismaBetterSqlite3({ url: path, fileMustExist: true });
  return {
    provider: factory.provider,
    adapterName: factory.adapterName,
    async connect() {
      const adapter = await factory.connect();
      // What was acknowledged survives a power cut.
      await adapter.executeScript("PRAGMA synchronous = FULL");
      return takingTurns(adapter);
    },
  };
}
