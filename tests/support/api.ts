import { afterAll, beforeAll, expect } from "vitest";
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
