import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";

const LOG = new URL("../../lib/site/log.ts", import.meta.url);

/** A process that logs lines of 1 kB, then says so, and then logs a last one whenever it is asked. */
async function logging(lines, stdout) {
  const script = `
    const log = (await import("${LOG}")).createLog({ logLevel: "info" });
    for (let n = 0; n < ${lines}; n++) log.info({ n, text: "é".repeat(500) });
    process.on("message", () => log.info({ last: true })).send("logged");`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script], {
    stdio: ["ignore", stdout, "inherit", "ipc"],
  });
  onTestFinished(() => void child.kill());
  const [said] = await Promise.race([once(child, "message"), once(child, "exit")]);
  expect(said).toBe("logged");
  return child;
}

test("a reader that is stuck stops nothing, and later gets whole lines in order, up to the backlog", async () => {
  const child = await logging(20_000, "pipe");
  const numbers = [];
  for await (const line of createInterface(child.stdout)) {
    const { n, last } = JSON.parse(line);
    if (last) break;
    if (numbers.push(n) === 2000) child.send("last");
  }
  expect(numbers).toEqual([...numbers.keys()]);
  expect(numbers.length).toBeLessThan(10_000);
});

test.runIf(existsSync("/dev/full"))("a full disk under the log stops nothing", async () => {
  const full = openSync("/dev/full", "w");
  onTestFinished(() => closeSync(full));
  const child = await logging(100, full);
  child.disconnect();
  expect(await once(child, "exit")).toEqual([0, null]);
});
