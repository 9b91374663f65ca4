import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { startServer } from "./server.ts";

export { expect };

// Chromium reports every refused request on the console, and refusals are what many tests are about.
const REFUSED_REQUEST = /^Failed to load resource: the server responded with a status of 4\d\d/;

/** Chromium's virtual authenticator. While it is `present`, it answers every prompt at once, autofill included. */
export async function addAuthenticator(page, options = {}) {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send("WebAuthn.enable");
  const defaults = {
    protocol: "ctap2",
    transport: "internal",
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  };
  const { authenticatorId } = await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: { ...defaults, ...options },
  });
  const send = (command, parameters) => cdp.send(`WebAuthn.${command}`, { authenticatorId, ...parameters });
  return {
    cdp,
    send,
    credentials: async () => (await send("getCredentials")).credentials,
    present: (enabled) => send("setAutomaticPresenceSimulation", { enabled }),
    remove: () => send("removeVirtualAuthenticator"),
  };
}

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`)).toEqual([]);
}

export const test = base.extend({
  /** One server with the default settings for each worker. */
  server: [
    async ({ browserName: _ }, use) => {
      const server = await startServer();
      await use(server);
      await server.remove();
    },
    { scope: "worker" },
  ],

  /** Starts a server with settings of its own, for one test. */
  ownServer: async ({ browserName: _ }, use) => {
    const servers = [];
    await use(async (options) => servers[servers.push(await startServer(options)) - 1]);
    for (const server of servers) await server.remove();
  },

  baseURL: ({ server }, use) => use(server.origin),

  /** Any error on the console fails the test. One that expects some takes them out of this list. */
  consoleErrors: [
    async ({ context }, use) => {
      const errors = [];
      context.on("weberror", (error) => errors.push(String(error.error())));
      context.on("console", (message) => {
        if (message.type() === "error" && !REFUSED_REQUEST.test(message.text())) errors.push(message.text());
      });
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});
