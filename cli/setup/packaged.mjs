import { existsSync, readFileSync } from "node:fs";
import module from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./steps.mjs";

/** The npm package comes built and has no pages' source, so there is nothing to install, generate or build. */
export const IS_PACKAGED = !existsSync(join(ROOT, "app"));

/**
 * Node runs TypeScript as it is, except under `node_modules`. This lifts that for Keyturn's own files.
 * @returns {void}
 */
export function allowOwnTypeScript() {
  const own = pathToFileURL(ROOT).href;
  module.registerHooks({
    load(url, context, nextLoad) {
      if (!url.startsWith(own) || !url.endsWith(".ts")) return nextLoad(url, context);
      return {
        format: "module",
        source: module.stripTypeScriptTypes(readFileSync(new URL(url), "utf8")),
        shortCircuit: true,
      };
    },
  });
}
