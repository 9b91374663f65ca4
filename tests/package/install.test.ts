import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Client, must, signUp } from "../support/client.ts";
import { ROOT } from "../support/server.ts";
import { freePort, until } from "../support/wait.ts";

// As on a user's machine: its own Node, and nothing from this checkout or this run of npm.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_|NODE_ENV|NODE$|TEST_|VITEST|INIT_CWD)/.test(name) || /^npm_config_(registry|cache)$/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};
const scratch = mkdtempSync(join(tmpdir(), "keyturn-package-"));
const source = join(scratch, "source");
const dockerfile = readFileSync(join(ROOT, "Dockerfile"), "utf8");
const [PACK, INSTALL] = dockerfile.match(/(?<=^RUN )npm .*/gm);

const sh = async (cwd, command, more) =>
  (await promisify(execFile)("sh", ["-c", command], { cwd, env: { ...env, ...more }, maxBuffer: 1e8 })).stdout;

function emptyFolder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

async function clone(name) {
  await sh(scratch, `git clone -q source ${name}`);
  return join(scratch, name);
}

/** Starts the site with a command. Like a supervisor, it later signals only the process that it started. */
async function serve(cwd, command, port) {
  const child = spawn("sh", ["-c", `exec ${command}`], { cwd, env: { ...env, PORT: String(port) }, detached: true });
  const closed = once(child, "close");
  const site = { port, origin: `http://localhost:${port}`, output: "" };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      site.output += text;
    });
  }
  await until(() => child.exitCode !== null || site.output.includes("Keyturn is ready"), command, 900_000);
  if (child.exitCode !== null) throw new Error(site.output);
  site[Symbol.asyncDispose] = async () => {
    child.kill();
    // The pipes close when the last process that holds them has ended.
    if (await Promise.race([closed, sleep(60_000, false, { ref: false })])) return;
    process.kill(-child.pid, "SIGKILL");
    throw new Error(`SIGTERM to "${command}" left a process running.`);
  };
  return site;
}

/** A passkey is registered, and signs in after a restart. Returns what the second start printed. */
async function expectWorkingSite(cwd, command) {
  const port = await freePort();
  let user;
  {
    await using site = await serve(cwd, command, port);
    user = await signUp(site);
  }
  await using site = await serve(cwd, command, port);
  const browser = new Client(site);
  const assets = must(200, await browser.get("/login")).text.match(/\/_next\/static\/[^"\\]+/g);
  for (const asset of new Set([...assets, "/icon.svg"])) must(200, await browser.get(asset));
  must(200, await browser.signIn(user.passkey));
  expect(must(200, await browser.get("/account")).text).toContain(user.username);
  await sh(cwd, dockerfile.match(/^HEALTHCHECK CMD (.*)/m)[1], { PORT: String(port) });
  expect(existsSync(join(cwd, "data/keyturn.db"))).toBe(true);
  return site.output;
}

async function expectWorkingPackage(folder) {
  const installedAt = Date.now();
  expect(await expectWorkingSite(folder, "npx keyturn start")).not.toMatch(/warning|building|installing/i);
  // Started by the machine's Node itself, as npx would put the package's own first on the path.
  expect(await sh(folder, "node node_modules/keyturn/cli/keyturn.mjs user list")).toMatch(/^user-\w+\tenabled/m);
  const files = globSync(["**", "**/.next/**"], { cwd: join(folder, "node_modules/keyturn") });
  expect(files.filter((file) => statSync(join(folder, "node_modules/keyturn", file)).mtimeMs > installedAt)).toEqual(
    [],
  );
}

beforeAll(async () => {
  const files = (await sh(ROOT, "git ls-files -z --cached --others --exclude-standard")).split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(source, file));
  await sh(source, "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm source");
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("in a fresh clone, npm start does all the set-up, repeats it only after a change, and npm run dev reloads", async () => {
  const folder = await clone("started");
  expect(await expectWorkingSite(folder, "npm start")).not.toMatch(/installing|generating|building|applied/i);
  expect(await sh(folder, "git status --porcelain")).toBe("");

  const reword = (lead) =>
    writeFileSync(catalogue, readFileSync(catalogue, "utf8").replace(/(?<="login": \{[^}]*?"lead": ")[^"]*/, lead));
  const catalogue = join(folder, "messages/en.json");
  const shows = async (site, text) => (await new Client(site).get("/login")).text.includes(text);
  reword("After a rebuild");
  {
    await using site = await serve(folder, "npm start", await freePort());
    expect(await shows(site, "After a rebuild")).toBe(true);
  }
  await using site = await serve(folder, "npm run dev", await freePort());
  expect((await (await signUp(site)).client.me()).roles).toEqual([]);
  expect(await shows(site, "After a rebuild")).toBe(true);
  reword("After a hot reload");
  await until(() => shows(site, "After a hot reload"), "the hot reload", 120_000);
});

test("the tarball, made and installed by the Dockerfile's own steps, serves the site", async () => {
  const [packed, folder] = [await clone("packed"), emptyFolder("from-tarball")];
  writeFileSync(join(packed, "deploy/.env"), "SESSION_SECRET=private");
  await sh(packed, `${PACK} && cp keyturn-*.tgz ${folder}`);
  await sh(folder, INSTALL);
  const shipped = (file) => existsSync(join(folder, "node_modules/keyturn", file));
  expect([shipped("keyturn.config.ts"), shipped("deploy/.env")]).toEqual([true, false]);
  await expectWorkingPackage(folder);

  const config = `import { memoryStore } from "keyturn/lib/store/memory/store.ts";\nexport default { store: memoryStore };`;
  writeFileSync(join(folder, "keyturn.config.ts"), config);
  expect(await sh(folder, "npx keyturn user list")).not.toContain("enabled");
});

test("a git URL installs a package that serves the site", async () => {
  const folder = emptyFolder("from-git");
  await sh(folder, `npm install --prefix . --no-audit --no-fund git+${pathToFileURL(source)}`);
  await expectWorkingPackage(folder);
});
