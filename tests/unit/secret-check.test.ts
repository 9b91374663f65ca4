import { afterEach, expect, test, vi } from "vitest";
import { recordSecret, secretWarning } from "../../lib/site/secret-check.ts";
import { memoryStore } from "../../lib/store/memory/store.ts";

/** Starts an instance with each list of secrets in turn, and says which of them warned. */
async function warnings(store, ...lists) {
  const warned = [];
  for (const list of lists) warned.push((await recordSecret({ store, secrets: list.split(",") })) !== null);
  return warned;
}

afterEach(() => vi.useRealTimers());

test("no step of a rotation warns, in whatever order the instances restart", async () => {
  const steps = ["old", "old,new", "old", "old,new", "new,old", "old,new", "new,old", "new", "new,old", "new"];
  expect(await warnings(memoryStore(), ...steps)).not.toContain(true);
});

test("an instance that a rotation left behind warns", async () => {
  expect(await warnings(memoryStore(), "old", "new,old", "old")).toEqual([false, false, true]);
});

test("a mistaken instance warns at every start, and the others never", async () => {
  expect(await warnings(memoryStore(), "right", "wrong", "wrong", "right")).toEqual([false, true, true, false]);
});

test("a replacement is accepted after a day, unless the old secret was used meanwhile", async () => {
  const [replaced, disputed] = [memoryStore(), memoryStore()];
  await warnings(replaced, "old", "new");
  await warnings(disputed, "old", "new", "old");
  vi.setSystemTime(Date.now() + 25 * 3_600_000);
  expect(await warnings(replaced, "new", "old")).toEqual([false, true]);
  expect(await warnings(disputed, "new")).toEqual([true]);
});

test("the read-only check records nothing", async () => {
  const store = memoryStore();
  expect(await secretWarning({ store, secrets: ["early"] })).toBeNull();
  expect(await warnings(store, "right")).toEqual([false]);
  expect(await secretWarning({ store, secrets: ["wrong"] })).toContain("SESSION_SECRET=NEW,OLD");
  expect(await secretWarning({ store, secrets: ["right"] })).toBeNull();
});
