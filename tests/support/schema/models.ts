import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../server.ts";

const GENERATOR = `generator models {
  provider = "node tests/support/schema/print-models.mjs"
  output = "models.json"
}
`;

// The column type that Prisma gives each of its types: on SQLite, then on PostgreSQL.
const TYPES = {
  String: ["text", "text"],
  Boolean: ["boolean", "boolean"],
  Int: ["integer", "integer"],
  BigInt: ["bigint", "bigint"],
  Float: ["real", "double precision"],
  Decimal: ["decimal", "numeric(65,30)"],
  DateTime: ["datetime", "timestamp(3) without time zone"],
  Bytes: ["blob", "bytea"],
  Json: ["jsonb", "jsonb"],
};

/** The models as Prisma's own parser reads them, which needs no schema engine. */
export function parseModels(schema) {
  const folder = mkdtempSync(join(tmpdir(), "keyturn-test-"));
  const path = join(folder, "schema.prisma");
  try {
    writeFileSync(path, GENERATOR + schema);
    const args = ["node_modules/prisma/build/index.js", "generate", "--schema", path, "--generator", "models"];
    const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
    execFileSync(process.execPath, args, { cwd: ROOT, env, stdio: "pipe" });
    return JSON.parse(readFileSync(join(folder, "models.json"), "utf8"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const stored = ({ name, dbName }) => dbName ?? name;

function typeOf({ kind, type }, provider, enums) {
  if (kind !== "enum") return TYPES[type][provider === "sqlite" ? 0 : 1];
  return provider === "sqlite" ? "text" : stored(enums.find(({ name }) => name === type)).toLowerCase();
}

// Prisma's client makes ids itself, so of its functions only `now()` is a default in the table.
function defaultOf(field) {
  if (typeof field.default !== "object") return field.default;
  return field.default.name === "now" ? "CURRENT_TIMESTAMP" : undefined;
}

export function columnLine({ table, name, type, required, fallback }) {
  const rest = `${required ? " not null" : ""}${(fallback ?? null) === null ? "" : ` default '${fallback}'`}`;
  return `${table}.${name} ${type.toLowerCase()}${rest}`;
}

export const keyLine = ({ table, kind, columns }) => `${table} ${kind} (${columns})`;

/** One line for each column, key and index that the models ask of that database. */
export function describeModels({ models, indexes, enums }, provider) {
  return models.flatMap((model) => {
    const table = stored(model);
    const key = (kind, names) =>
      keyLine({ table, kind, columns: names.map((name) => stored(model.fields.find((field) => field.name === name))) });
    const columns = model.fields
      .filter(({ kind }) => kind !== "object")
      .map((field) => {
        const type = typeOf(field, provider, enums);
        return columnLine({ table, name: stored(field), type, required: field.isRequired, fallback: defaultOf(field) });
      });
    const keys = indexes
      .filter((index) => index.model === model.name)
      .map(({ type, fields }) =>
        key(
          type === "normal" ? "index" : type,
          fields.map(({ name }) => name),
        ),
      );
    const references = model.fields
      .filter(({ relationFromFields }) => relationFromFields?.length)
      .map(({ relationFromFields }) => key("reference", relationFromFields));
    return [...columns, ...keys, ...references];
  });
}
