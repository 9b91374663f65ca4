import { expect } from "vitest";
import { minute, ODD_TEXT, twentyAtOnce } from "./rows.ts";

export function tombstones(test) {
  test("a tombstone is known by kind and hash, however often it is added", async ({ store }) => {
    await twentyAtOnce(() => store.tombstones.add("username", "abc"));
    expect(await store.tombstones.has("username", "abc")).toBe(true);
    expect(await store.tombstones.has("credential", "abc")).toBe(false);
    expect(await store.tombstones.has("username", "ABC")).toBe(false);
  });
}

export function attempts(test) {
  test("a count grows by key, and keeps its first end", async ({ store }) => {
    expect(await store.attempts.add("ada", minute(60))).toEqual({ count: 1, expiresAt: minute(60) });
    expect(await store.attempts.add("ada", minute(61))).toEqual({ count: 2, expiresAt: minute(60) });
    expect(await store.attempts.add("bob", minute(62))).toEqual({ count: 1, expiresAt: minute(62) });
  });

  test("an expired count starts again", async ({ store }) => {
    await store.attempts.add("ada", minute(-1));
    expect(await store.attempts.add("ada", minute(60))).toEqual({ count: 1, expiresAt: minute(60) });
  });

  test("concurrent guesses each get their own number, also just after an expiry", async ({ store }) => {
    await store.attempts.add("expired", minute(-1));
    for (const key of ["new", "expired"]) {
      const counts = await twentyAtOnce(async () => (await store.attempts.add(key, minute(60))).count);
      expect(counts.sort((left, right) => left - right)).toEqual(counts.map((_, index) => index + 1));
    }
  });

  test("clear and sweep forget what they name and no more", async ({ store }) => {
    const ends = { cleared: 90, swept: 59, kept: 60 };
    for (const [key, at] of Object.entries(ends)) await store.attempts.add(key, minute(at));
    await store.attempts.clear("cleared");
    await store.attempts.clear("unknown");
    await store.attempts.sweep(minute(60));
    const next = await Promise.all(Object.keys(ends).map((key) => store.attempts.add(key, minute(90))));
    expect(next.map(({ count }) => count)).toEqual([1, 1, 2]);
  });
}

export function facts(test) {
  test("a fact is null until set, and then its latest value", async ({ store }) => {
    expect(await store.facts.get("colour")).toBeNull();
    for (const value of [ODD_TEXT, ""]) {
      await twentyAtOnce(() => store.facts.set("colour", value));
      expect(await store.facts.get("colour")).toBe(value);
    }
    expect(await store.facts.get("shape")).toBeNull();
  });
}
