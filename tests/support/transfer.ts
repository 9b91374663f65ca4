import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "./client.ts";

/** Runs the `keyturn` command, and throws unless it succeeds. */
export async function succeed(server, ...args) {
  const run = await server.keyturn(args);
  if (run.status !== 0) throw new Error(`keyturn ${args[0]} failed:\n${run.stderr}`);
  return run;
}

/** Exports to a file in the server's folder, and returns its path. */
export async function exportFrom(server, name = "backup.jsonl") {
  await succeed(server, "export", name, "--force");
  return join(server.folder, name);
}

/** An export's header, and its rows as objects by table. */
export function parseExport(path) {
  const [header, ...lines] = readFileSync(path, "utf8").trim().split("\n").map(JSON.parse);
  const rows = lines.filter(Array.isArray);
  const tables = header.tables.map(({ name, columns, rows: count }) => [
    name,
    rows.splice(0, count).map((row) => Object.fromEntries(columns.map((column, index) => [column.name, row[index]]))),
  ]);
  return { header, tables: Object.fromEntries(tables) };
}

/** Gives an edited export the checksum that fits it. */
export function resealed(text) {
  const body = text.slice(0, text.lastIndexOf('{"sha256"'));
  return `${body}{"sha256":"${createHash("sha256").update(body).digest("hex")}"}\n`;
}

/** Who the passkey signs in as, in a new browser, or the code of the refusal. */
export async function passkeyOwner(server, passkey) {
  const client = new Client(server);
  const { json } = await client.signIn(passkey);
  return json.error ?? (await client.me());
}

/** Who the password signs in as, in a new browser, or null. */
export async function passwordOwner(server, username, password) {
  const client = new Client(server);
  await client.signInWithPassword(username, password);
  return client.me();
}
