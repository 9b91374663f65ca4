// A Prisma generator that saves the parsed models as JSON. Prisma talks to it in JSON-RPC, and reads standard error.
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  if (method === "generate") writeFileSync(params.generator.output.value, JSON.stringify(params.dmmf.datamodel));
  console.error(JSON.stringify({ jsonrpc: "2.0", id, result: method === "generate" ? null : { manifest: {} } }));
}
