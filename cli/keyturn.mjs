#!/usr/bin/env node
// Plain JavaScript with no dependencies: this runs first, on Node 20, in a clone with nothing installed.
import { install } from "./setup/install.mjs";
import { runOnOwnNode } from "./setup/own-node.mjs";

install();
await runOnOwnNode(async () => {
  const { generateClients } = await import("./setup/generate.ts");
  generateClients();
  const { main } = await import("./main.ts");
  await main();
});
