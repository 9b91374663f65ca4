import { AsyncLocalStorage } from "node:async_hooks";
import type { ServerResponse } from "node:http";
import { Refusal } from "../refusal.ts";

// Next bundles its own copy of this module for the pages.
const RESPONSE = Symbol.for("keyturn.response");
const shared = globalThis as { [RESPONSE]?: AsyncLocalStorage<ServerResponse> };
shared[RESPONSE] ??= new AsyncLocalStorage();

export const currentResponse = shared[RESPONSE];

/** Rethrows. Next answers 500 for any page that throws; this gives a refusal its own status, such as 503. */
export function failPage(error: unknown): never {
  const response = currentResponse.getStore();
  if (response && error instanceof Refusal) {
    const { writeHead } = response;
    response.writeHead = (status: number, ...rest: unknown[]) =>
      Reflect.apply(writeHead, response, [status === 500 ? error.status : status, ...rest]);
  }
  throw error;
}
