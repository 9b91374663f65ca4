// Writes the package's `dist/`: see packaged.mjs.
import fs from "node:fs";
import module from "node:module";
import { dirname, join } from "node:path";
import { runOnOwnNode } from "./own-node.mjs";
import { ROOT } from "./steps.mjs";

await runOnOwnNode(async () => {
  fs.rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  for (const file of fs.globSync("{cli,lib}/**/*.ts", { cwd: ROOT })) {
    const target = join(ROOT, "dist", `${file}.js`);
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.writeFileSync(target, module.stripTypeScriptTypes(fs.readFileSync(join(ROOT, file), "utf8")));
  }
});
