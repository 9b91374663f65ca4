import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runTool, whenStale } from "./steps.mjs";

/** @returns {void} */
export function install() {
  const step = {
    stamp: "node_modules/.keyturn-installed",
    inputs: ["package-lock.json"],
    saying: "Installing packages. The first time takes a minute or two.",
  };
  whenStale(step, () => {
    // `npm ci` empties node_modules, which may hold the Node that is running this.
    const command = existsSync(join(ROOT, "node_modules")) ? ["install", "--no-save"] : ["ci"];
    // The build needs the development packages. Warnings about Node 20 do not apply: the site runs on its own Node.
    runTool("npm", [...command, "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"]);
  });
}
