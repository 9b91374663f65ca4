import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { decodeTextFile, requireDecoded } from "./text-file.ts";

export type Environment = Record<string, string | undefined>;

export function parseEnvFile(bytes: Uint8Array): Environment {
  // A line appended by PowerShell may bring its own byte-order mark.
  const values = parseEnv(decodeTextFile(bytes).replace(/^[^\S\n]+|\uFEFF/gm, ""));
  for (const [name, value] of Object.entries(values))
    requireDecoded(`${name}${value}`, `In .env, the line for ${name}`);
  return values;
}

/** Adds `.env` from the working folder to the process's environment, which wins where it has a value. */
export function loadEnvironment(): Environment {
  const fromFile = existsSync(".env") ? parseEnvFile(readFileSync(".env")) : {};
  for (const [name, value] of Object.entries(fromFile)) process.env[name] ||= value;
  return process.env;
}
