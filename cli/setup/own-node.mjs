import { spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";

/** @returns {string} The Node that the `node` package installed. */
function ownNode() {
  const folder = dirname(createRequire(import.meta.url).resolve("node/package.json"));
  const path = join(folder, "bin", process.platform === "win32" ? "node.exe" : "node");
  if (existsSync(path)) return realpathSync(path);
  console.error('The "node" package has not installed its Node. Run: npm rebuild node --ignore-scripts=false');
  process.exit(1);
}

/**
 * Runs `work` on the Node that Keyturn is tested with, starting this script again there if need be.
 * @param {() => Promise<void>} work
 * @param {{ flags?: string[], env?: Record<string, string> }} [tuning] What that Node must be started with.
 * @returns {Promise<void>}
 */
export async function runOnOwnNode(work, { flags = [], env: defaults = {} } = {}) {
  const node = ownNode();
  const isOwn = realpathSync(process.execPath) === node;
  if (isOwn && flags.every((flag) => process.execArgv.includes(flag))) return work();

  const args = [...flags, ...process.execArgv, ...process.argv.slice(1)];
  const env = { ...defaults, ...process.env };
  // This replaces the process. Node 20 and Windows cannot, and there it stays behind to pass signals on.
  if (process.platform !== "win32") process.execve?.(node, [node, ...args], env);
  const child = spawn(node, args, { stdio: "inherit", env });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on("exit", (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}
