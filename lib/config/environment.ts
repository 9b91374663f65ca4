import { existsSync, readFileSync } from "node:fs";
import { SetupError } from "./setup-error.ts";
import { decodeTextFile, requireDecoded } from "./text-file.ts";

export type Environment = Record<string, string | undefined>;

// Node's own `parseEnv` skips lines that it cannot read, cuts a password off at `#`, and breaks "C:\new" in two.
const SPACE = String.raw`[^\S\n]`;
const COMMENT = String.raw`#[^\n]*`;
const NAME = String.raw`(?:export +|set +|\$env:)?(?<name>[\w.-]+)${SPACE}*=${SPACE}*`;
const QUOTED = `(?:"(?<double>[^"]*)"|'(?<single>[^']*)')${SPACE}*(?:${COMMENT})?`;
const BARE = String.raw`(?<bare>[^\n]*?)${SPACE}*(?:(?<=\s)${COMMENT})?`;
const ENTRY = new RegExp(String.raw`${NAME}(?:${QUOTED}|${BARE})(?:\n|$)|${COMMENT}|(?<unreadable>\S[^\n]*)`, "gi");

/** Values are taken as written, with no escapes and no variables. A comment after one needs a space before it. */
export function parseEnvFile(bytes: Uint8Array): Environment {
  // A line appended by PowerShell may bring its own byte-order mark.
  const text = decodeTextFile(bytes).replaceAll("\uFEFF", "");
  const values: Environment = {};
  for (const { 0: entry, index, groups = {} } of text.matchAll(ENTRY)) {
    const { name, double, single, bare = "", unreadable } = groups;
    if (!name && !unreadable) continue;
    // The line may hold a secret, so it is named and not repeated.
    const line = `In .env, line ${text.slice(0, index).split("\n").length}${name ? ` (${name})` : ""}`;
    const value = double ?? single ?? bare;
    requireDecoded(name ? value : entry, line);
    if (!name) throw new SetupError(`${line} is not a setting. Write NAME=value, or start the line with #.`);
    if (/^(["'])(?!.*\1)/.test(bare)) throw new SetupError(`${line} opens a quote and does not close it.`);
    values[name] = value;
    // Windows users are used to names in any case.
    values[name.toUpperCase()] = value;
  }
  return values;
}

function readEnvFile(): Uint8Array {
  try {
    return readFileSync(".env");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT")
      throw new SetupError(`.env cannot be read (${code}). Make it a file that this user may read.`);
    if (existsSync(".env.txt")) throw new SetupError("An editor has saved .env as .env.txt. Rename it to .env.");
    return new Uint8Array();
  }
}

/** Adds `.env` from the working folder to the process's environment, which wins where it has a value. */
export function loadEnvironment(): Environment {
  for (const [name, value] of Object.entries(parseEnvFile(readEnvFile()))) process.env[name] ||= value;
  return process.env;
}
