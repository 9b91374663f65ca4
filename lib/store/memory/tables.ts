import { AsyncLocalStorage } from "node:async_hooks";
import pLimit from "p-limit";
import type { Store } from "../store.ts";

/** Rows by key. They are copied in and out, as a database's would be. */
export interface Table<Row> {
  get(key: string): Row | null;
  /** Reads the whole table. */
  where(matches: (row: Row) => boolean): Row[];
  put(key: string, row: Row): void;
  /** Returns the rows that it removed. */
  remove(which: string | ((row: Row) => boolean)): Row[];
}

export interface Memory {
  table<Row>(): Table<Row>;
  /** Runs one repository call, in the caller's transaction or else between transactions. */
  run<T>(call: () => T): Promise<T>;
  transaction: Store["transaction"];
}

type Undo = () => void;

function createTable<Row>(record: (undo: Undo) => void): Table<Row> {
  const rows = new Map<string, Row>();

  function write(key: string, row: Row | undefined): void {
    if (row === undefined) rows.delete(key);
    else rows.set(key, row);
  }

  function change(key: string, row: Row | undefined): Row[] {
    const before = rows.get(key);
    record(() => write(key, before));
    write(key, row);
    return before === undefined ? [] : [structuredClone(before)];
  }

  return {
    get: (key) => structuredClone(rows.get(key)) ?? null,
    where: (matches) => structuredClone([...rows.values()].filter(matches)),
    put: (key, row) => void change(key, structuredClone(row)),
    remove(which) {
      const keys = typeof which === "string" ? [which] : [...rows].filter(([, row]) => which(row)).map(([key]) => key);
      return keys.flatMap((key) => change(key, undefined));
    },
  };
}

/** Transactions run one at a time, so every lock is held, and a failed one is undone step by step. */
export function createMemory(): Memory {
  const inTurn = pLimit(1);
  const journal = new AsyncLocalStorage<Undo[]>();

  async function undoingOnFailure<T>(work: () => Promise<T>): Promise<T> {
    const undos: Undo[] = [];
    try {
      return await journal.run(undos, work);
    } catch (error) {
      for (const undo of undos.reverse()) undo();
      throw error;
    }
  }

  return {
    table: () => createTable((undo) => journal.getStore()?.push(undo)),
    run: async (call) => (journal.getStore() ? call() : inTurn(call)),
    transaction: (_lock, work) => (journal.getStore() ? work() : inTurn(() => undoingOnFailure(work))),
  };
}

/** The changes that were given, without those left undefined. */
export function withChanges<Row extends object>(row: Row, changes: Partial<NoInfer<Row>>): Row {
  return { ...row, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}

export function ascending<Row>(key: (row: Row) => string | Date): (left: Row, right: Row) => number {
  return (left, right) => Number(key(left) > key(right)) - Number(key(left) < key(right));
}
