import { AsyncLocalStorage } from "node:async_hooks";
import { Refusal } from "../../refusal.ts";
import type { Store } from "../store.ts";
import type { Database } from "./database.ts";
import type { Prisma } from "./generated/sqlite/client.ts";

export type Client = Prisma.TransactionClient;

/** Runs a query in the caller's transaction, if there is one. */
export type Query = <T>(run: (db: Client) => Promise<T>) => Promise<T>;

/** Runs a `createMany` of one row with the given options. False where a unique constraint refused the row. */
export type Insert = (run: (db: Client, options: object) => Promise<{ count: number }>) => Promise<boolean>;

export interface Connection {
  query: Query;
  insert: Insert;
  transaction: Store["transaction"];
}

function hasCode(error: unknown, code: string): boolean {
  return error instanceof Error && "code" in error && error.code === code;
}

/** For `delete`: null where there was no such row. */
export async function taken<Row>(removal: Promise<Row>): Promise<Row | null> {
  try {
    return await removal;
  } catch (error) {
    if (hasCode(error, "P2025")) return null;
    throw error;
  }
}

export function connect({ provider, prisma, takeLock }: Database): Connection {
  const openTransaction = new AsyncLocalStorage<Client>();

  const query: Query = async (run) => {
    try {
      return await run(openTransaction.getStore() ?? prisma);
    } catch (cause) {
      throw new Refusal("database_unavailable", { cause });
    }
  };

  // On PostgreSQL a refused row would abort the whole transaction. Prisma has no way to skip one on SQLite.
  const insertOptions = provider === "postgresql" ? { skipDuplicates: true } : {};
  const insert: Insert = (run) =>
    query(async (db) => {
      try {
        return (await run(db, insertOptions)).count > 0;
      } catch (error) {
        if (hasCode(error, "P2002")) return false;
        throw error;
      }
    });

  async function transaction<T>(lock: string, work: () => Promise<T>): Promise<T> {
    const lockAndWork = async (): Promise<T> => {
      await query((db) => takeLock(db, lock));
      return work();
    };
    if (openTransaction.getStore()) return lockAndWork();

    // What `work` throws passes through as it is; anything else is the database failing to begin or commit.
    let thrownByWork: unknown;
    const run = (db: Client): Promise<T> =>
      openTransaction.run(db, lockAndWork).catch((error: unknown) => {
        thrownByWork = error;
        throw error;
      });
    try {
      return await prisma.$transaction(run, { maxWait: 10_000, timeout: 10_000 });
    } catch (cause) {
      throw thrownByWork ?? new Refusal("database_unavailable", { cause });
    }
  }

  return { query, insert, transaction };
}
