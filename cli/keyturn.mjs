#!/usr/bin/env node
// Plain JavaScript with no dependencies: this runs first, on Node 20, in a clone with nothing installed.
import { stopWithNpm } from "./setup/follow-npm.mjs";
import { install } from "./setup/install.mjs";
import { runOnOwnNode } from "./setup/own-node.mjs";
import { SERVER_TUNING } from "./setup/server-tuning.mjs";
import { IS_PACKAGED } from "./setup/steps.mjs";
import { loadStrippedSources } from "./setup/stripped-sources.mjs";

/** @returns {Promise<void>} */
async function run() {
  loadStrippedSources({ refresh: !IS_PACKAGED });
  if (!IS_PACKAGED) (await import("./setup/generate.ts")).generateClients();
  const { main } = await import("./main.ts");
  await main();
}

stopWithNpm();
if (!IS_PACKAGED) install();
const isServer = process.argv[2] === "start" && !process.argv.includes("--dev");
await runOnOwnNode(run, isServer ? SERVER_TUNING : {});
