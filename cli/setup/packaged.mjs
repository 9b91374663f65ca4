import { existsSync, readFileSync } from "node:fs";
import module from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./steps.mjs";

/** The npm package comes built and has no pages' source, so there is nothing to install, generate or build. */
export const IS_PACKAGED = !existsSync(join(ROOT, "app"));

/**
 * Node runs TypeScript as it is, except under `node_modules`. So the package has each file without its types in `dist/`.
 * @returns {void}
 */
export function loadTypeScriptFromDist() {
  const own = pathToFileURL(ROOT).href;
  module.registerHooks({
    load(url, context, nextLoad) {
      if (!url.startsWith(own) || !url.endsWith(".ts")) return nextLoad(url, context);
      const source = readFileSync(new URL(`dist/${url.slice(own.length)}.js`, own), "utf8");
      return { format: "module", source, shortCircuit: true };
    },
  });
}
