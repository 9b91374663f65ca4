// Brings `dist/` up to date: see stripped-sources.mjs.
import fs from "node:fs";
import module from "node:module";
import { join } from "node:path";
import { runOnOwnNode } from "./own-node.mjs";
import { ROOT } from "./steps.mjs";
import { DIST, strippedPath } from "./stripped-sources.mjs";

/**
 * @param {Buffer} source
 * @param {string} target
 * @returns {void}
 */
function strip(source, target) {
  try {
    // Renamed into place, as another command may be reading.
    fs.writeFileSync(`${target}.${process.pid}`, module.stripTypeScriptTypes(source.toString()));
    fs.renameSync(`${target}.${process.pid}`, target);
  } catch {
    // Node then loads this file itself, and reports a syntax error with its place.
  }
}

await runOnOwnNode(async () => {
  fs.mkdirSync(DIST, { recursive: true });
  const outdated = new Set(fs.globSync("*.js", { cwd: DIST }).map((name) => join(DIST, name)));
  for (const file of fs.globSync(["{cli,lib}/**/*.ts", "keyturn.config.ts"], { cwd: ROOT })) {
    const source = fs.readFileSync(join(ROOT, file));
    const target = strippedPath(source);
    if (!outdated.delete(target)) strip(source, target);
  }
  for (const path of outdated) fs.rmSync(path, { force: true });
});
