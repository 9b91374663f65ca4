import { readFileSync, rmSync, writeFileSync } from "node:fs";

const POLL_MS = 200;

/**
 * @param {string} path
 * @returns {boolean} Whether the process that the lock names has ended without removing it.
 */
function isAbandoned(path) {
  try {
    // An empty file is a lock that is being written.
    const pid = Number(readFileSync(path, "utf8"));
    if (pid) process.kill(pid, 0);
    return pid === process.pid;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH";
  }
}

/**
 * Runs `work` in one process at a time. No library will do, as this also guards installing them.
 * @param {string} path
 * @param {() => void} work
 * @returns {void}
 */
export function withLock(path, work) {
  for (let tries = 0; ; tries++) {
    try {
      writeFileSync(path, String(process.pid), { flag: "wx" });
      break;
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EEXIST") throw error;
    }
    if (isAbandoned(path)) rmSync(path, { force: true });
    else if (tries === 0) console.error(`Waiting for another command's set-up. If none is running, delete ${path}.`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
  try {
    work();
  } finally {
    rmSync(path, { force: true });
  }
}
