import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readMigrations } from "../../lib/store/prisma/migrations.ts";
import { describeCatalogue } from "../support/schema/catalogue.ts";
import { describeModels, parseModels } from "../support/schema/models.ts";
import { PROVIDERS, scratchDatabase } from "../support/schema/scratch.ts";
import { ROOT } from "../support/server.ts";

const schema = readFileSync(join(ROOT, "prisma/schema.prisma"), "utf8");
const models = parseModels(schema);
const withProbe = parseModels(`${schema}
model Probe {
  id   String  @id
  size Int     @default(3)
  note String? @unique @map("remark")

  @@index([size, id])
}`);

async function drift(provider, parsed, ...moreSql) {
  const database = await scratchDatabase(provider);
  await database.migrate(readMigrations(provider));
  for (const sql of moreSql) await database.sql(sql);
  const [wanted, found] = [describeModels(parsed, provider), await describeCatalogue(database)];
  return {
    missing: wanted.filter((line) => !found.includes(line)),
    extra: found.filter((line) => !wanted.includes(line)),
  };
}

test("both databases have the same migrations, by name", () => {
  const names = (provider) => readMigrations(provider).map(({ name }) => name);
  expect(names("postgresql")).toEqual(names("sqlite"));
});

describe.each(PROVIDERS)("%s", (provider) => {
  test("the migrations make exactly what the models describe", async () => {
    expect(await drift(provider, models), "Run: npm run migration NAME").toEqual({ missing: [], extra: [] });
  });

  test("a model without a migration is noticed", async () => {
    expect((await drift(provider, withProbe)).missing).toContain("Probe.id text not null");
  });

  test("so is a wrong type, nullability, default, index or extra column", async () => {
    const { missing, extra } = await drift(
      provider,
      withProbe,
      `CREATE TABLE "Probe" (id BIGINT NOT NULL PRIMARY KEY, size INTEGER NOT NULL DEFAULT 4, remark TEXT NOT NULL, more TEXT)`,
      `CREATE INDEX not_unique ON "Probe" (remark)`,
      `CREATE INDEX other_order ON "Probe" (id, size)`,
    );
    expect(missing.sort()).toEqual([
      "Probe index (size,id)",
      "Probe unique (remark)",
      "Probe.id text not null",
      "Probe.remark text",
      "Probe.size integer not null default '3'",
    ]);
    expect(extra).toContain("Probe.more text");
  });
});
