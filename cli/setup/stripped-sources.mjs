import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import module from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ROOT, runTool } from "./steps.mjs";

// Node can run TypeScript as it is, but not under `node_modules`, and it keeps the tool for that in memory.
// So each file is kept in `dist/` with its types blanked out, under the hash of its source.
export const DIST = join(ROOT, "dist");
const KEPT = /^(cli\/|lib\/|keyturn\.config\.ts$)/;

/**
 * @param {Buffer} source
 * @returns {string}
 */
export function strippedPath(source) {
  return join(DIST, `${createHash("sha256").update(source).digest("hex").slice(0, 32)}.js`);
}

/**
 * Has Node load Keyturn's own files from there.
 * @param {{ refresh: boolean }} options Whether a file that is missing there has `dist/` written again.
 * @returns {void}
 */
export function loadStrippedSources({ refresh }) {
  const own = pathToFileURL(ROOT).href;
  module.registerHooks({
    load(url, context, nextLoad) {
      if (!url.endsWith(".ts")) return nextLoad(url, context);
      // The working folder's configuration is a module, whatever npm has written into the package.json beside it.
      if (!url.startsWith(own)) return nextLoad(url, { ...context, format: "module-typescript" });
      const path = strippedPath(readFileSync(fileURLToPath(url)));
      if (refresh && KEPT.test(url.slice(own.length)) && !existsSync(path))
        runTool(process.execPath, ["--no-warnings", "cli/setup/strip-types.mjs"]);
      if (!existsSync(path)) return nextLoad(url, context);
      return { format: "module", source: readFileSync(path, "utf8"), shortCircuit: true };
    },
  });
}
