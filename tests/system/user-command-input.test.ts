import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { command, passwordWorks } from "../support/accounts.ts";
import { useServer } from "../support/api.ts";
import { PASSWORD, uniqueName } from "../support/client.ts";
import { ROOT } from "../support/server.ts";
import { until } from "../support/wait.ts";

const server = useServer();
const KEYTURN = '"$NODE" "$CLI"';
const inShell = () => ({
  cwd: server.folder,
  env: { PATH: process.env.PATH, NODE: process.execPath, CLI: join(ROOT, "cli/keyturn.mjs"), ...server.env },
});
const exists = async (username) => (await server.count("Account", '"username" = ?', username)) === 1;

test("--help names every command and option", async () => {
  expect(await command(server, "--help")).toMatch(/^ {2}user .*^ {2}invite /ms);
  const help = await command(server, "user", "--help");
  for (const name of ["add", "list", "disable", "enable", "delete", "recover", "roles"])
    expect(help).toContain(`\n  ${name} `);
  expect(await command(server, "user", "add", "--help")).toMatch(/--admin.*--password-stdin/s);
});

test.each(
  [
    [["user"], "", "Usage: keyturn user"],
    [["user", "remove", "ada"], "", "unknown command 'remove'"],
    [["user", "add"], "", "missing required argument 'name'"],
    [["user", "add", "ada", "lovelace"], "", "too many arguments"],
    [["user", "add", "ada", "--password", "x"], "", "unknown option '--password'"],
    [["user", "add", "ada"], PASSWORD, "--password-stdin"],
    [["user", "add", " ", "--password-stdin"], PASSWORD, "(username_invalid)"],
    [["user", "add", "ada", "--password-stdin"], "", "no password"],
    [["user", "add", "ada", "--password-stdin"], "brief", "at least 15 characters"],
    [["user", "add", "ada", "--password-stdin"], "passwordpassword", "(password_too_common)"],
    [["user", "add", "ada", "--password-stdin"], `${PASSWORD}\nsecond line`, "on one line"],
    [["user", "add", "ada", "--password-stdin"], "y".repeat(1_000_000), "(password_invalid)"],
    [["user", "add", "ada", "--password-stdin"], Buffer.from("grüne Möwen über Köln", "latin1"), "Save it as UTF-8"],
    [["user", "recover", "nobody"], "", 'There is no user named "nobody"'],
    [["invite", ""], "", "(username_invalid)"],
  ].map(([args, input, message]) => ({ args, input, message })),
)("$args fails with $message", async ({ args, input, message }) => {
  const run = await server.keyturn(args, { input });
  expect(run).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  expect(run.stderr).not.toMatch(/^\s+at /m);
  expect(await server.count("Account")).toBe(0);
});

test("a memory store is refused, since the command could not reach it", async () => {
  const run = await server.keyturn(["user", "list"], { env: { DATABASE_URL: "memory:" } });
  expect(run).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("DATABASE_URL") });
});

describe("a piped password", () => {
  const password = " grüne Möwen über 東京 ";
  test.each([
    ["UTF-8 with a line feed", Buffer.from(`${password}\n`)],
    ["UTF-8 as Notepad saves it", Buffer.from(`\uFEFF${password}\r\n\r\n`)],
    ["UTF-16 as PowerShell saves it", Buffer.from(`\uFEFF${password}\r\n`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\uFEFF${password}`, "utf16le").swap16()],
  ])("in %s signs in, with its spaces", async (_encoding, input) => {
    const username = uniqueName();
    expect((await server.keyturn(["user", "add", username, "--password-stdin"], { input })).status).toBe(0);
    expect(await passwordWorks(server, username, password)).toBe(true);
  });
});

// util-linux's `script` gives the command a real terminal.
describe.runIf(spawnSync("script", ["--version"]).stdout?.includes("util-linux"))("on a terminal", () => {
  async function type(args, ...answers) {
    const terminal = spawn("script", ["-qec", `${KEYTURN} user add ${args}`, "/dev/null"], inShell());
    const closed = once(terminal, "close");
    let screen = "";
    terminal.stdout.on("data", (text) => {
      screen += text;
    });
    try {
      for (const [index, keys] of answers.entries()) {
        await until(() => screen.includes(["Password:", "Once more:"][index]), "the prompt");
        terminal.stdin.write(keys);
      }
      return { status: (await closed)[0], screen };
    } finally {
      terminal.kill();
    }
  }

  test.each(["", "--password-stdin"])("it asks twice and shows nothing typed %s", async (flag) => {
    const username = uniqueName();
    const { status, screen } = await type(`${username} ${flag}`, `${PASSWORD}\r`, `${PASSWORD}\r`);
    expect({ status, screen }).toEqual({ status: 0, screen: expect.stringContaining(`Added ${username}.`) });
    expect(screen).not.toMatch(/plinth|mosaic/);
    expect(await passwordWorks(server, username, PASSWORD)).toBe(true);
  });

  test.each([
    ["The passwords differ", [`${PASSWORD}\r`, "something else\r"]],
    ["Cancelled", ["\x03"]],
  ])("%s, and nobody is added", async (message, answers) => {
    expect(await type("grace", ...answers)).toEqual({ status: 1, screen: expect.stringContaining(message) });
    expect(await exists("grace")).toBe(false);
  });
});

test("a long list comes out whole, and ends quietly when piped to head", async () => {
  await server.sql(
    `WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 3500)
    INSERT INTO "Account" ("id", "username", "usernameKey", "displayName", "roles", "enabled", "createdAt")
    SELECT 'id' || n, 'many' || n, 'many' || n, '', '', TRUE, ? FROM numbers`,
    new Date(),
  );
  const lines = (await command(server, "user", "list")).trimEnd().split("\n");
  expect(new Set(lines).size).toBe((await server.count("Account")) + 1);

  const piped = await promisify(execFile)(
    "bash",
    ["--norc", "-o", "pipefail", "-c", `${KEYTURN} user list | head -n 2`],
    inShell(),
  );
  expect(piped).toEqual({ stdout: `${lines[0]}\n${lines[1]}\n`, stderr: "" });
});
