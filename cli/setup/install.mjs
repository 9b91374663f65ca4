import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runTool, whenStale } from "./steps.mjs";

const QUIET = ["--no-audit", "--no-fund", "--loglevel=error"];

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
    runTool("npm", [...command, "--include=dev", "--ignore-scripts", ...QUIET]);
    // No other install script is needed, and some would want a compiler or a download from outside the registry.
    const hasNode = ["node", "node.exe"].some((file) => existsSync(join(ROOT, "node_modules/node/bin", file)));
    if (!hasNode) runTool("npm", ["rebuild", "node", "--ignore-scripts=false", ...QUIET]);
  });
}
