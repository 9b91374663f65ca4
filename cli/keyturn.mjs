#!/usr/bin/env node
// Plain JavaScript with no dependencies: this runs first, on Node 20, in a clone with nothing installed.
import { install } from "./setup/install.mjs";
import { runOnOwnNode } from "./setup/own-node.mjs";
import { IS_PACKAGED, loadTypeScriptFromDist } from "./setup/packaged.mjs";

if (!IS_PACKAGED) install();
await runOnOwnNode(async () => {
  if (IS_PACKAGED) loadTypeScriptFromDist();
  else (await import("./setup/generate.ts")).generateClients();
  const { main } = await import("./main.ts");
  await main();
});
