import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export { sleep };

/** Polls until `check` gives something truthy, and returns that. */
export async function until(check, what, timeoutMs = 30_000) {
  for (const end = Date.now() + timeoutMs; Date.now() < end; await sleep(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Below the range that the system hands to outgoing connections, one of which could take the port meanwhile. */
export async function freePort() {
  for (;;) {
    const port = 11_000 + Math.floor(Math.random() * 21_000);
    const probe = createServer().listen(port);
    const free = await once(probe, "listening").catch(() => false);
    if (free) return once(probe.close(), "close").then(() => port);
  }
}
