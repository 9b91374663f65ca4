import { expect } from "vitest";
import { minute, ODD_TEXT, saved, token, twentyAtOnce } from "./rows.ts";

function pendingOptions(test, name, purpose) {
  const pending = (changes) => ({
    challenge: token(),
    browserId: "firefox",
    purpose,
    terms: JSON.stringify({ name: ODD_TEXT }),
    expiresAt: minute(5),
    ...changes,
  });
  const expiring = (minutes, changes) => minutes.map((at) => ({ expiresAt: minute(at), ...changes }));
  const add = (store, keep, ...changes) => saved((row) => store[name].save(row, keep), ...changes.map(pending));
  const remaining = (store, rows) => Promise.all(rows.map(async (row) => !!(await store[name].find(row.challenge))));

  test("options are found as they were saved and taken once, expired or not", async ({ store }) => {
    for (const row of await add(store, 9, ...expiring([5, -5]))) {
      expect(await store[name].find(row.challenge)).toEqual(row);
      expect(await store[name].take(row.challenge)).toBe(true);
      expect(await store[name].find(row.challenge)).toBeNull();
      expect(await store[name].take(row.challenge)).toBe(false);
    }
  });

  test("a challenge in another case is another challenge", async ({ store }) => {
    const rows = await add(store, 9, { challenge: "abc" });
    expect(await store[name].find("ABC")).toBeNull();
    expect(await store[name].take("ABC")).toBe(false);
    expect(await remaining(store, rows)).toEqual([true]);
  });

  test("of concurrent takers, one gets the options", async ({ store }) => {
    const [row] = await add(store, 9, {});
    expect((await twentyAtOnce(() => store[name].take(row.challenge))).filter(Boolean)).toEqual([true]);
  });

  test("save keeps a browser's newest, and leaves other browsers alone", async ({ store }) => {
    const rows = await add(store, 2, ...expiring([1], { browserId: "safari" }), ...expiring([2, 3, 4, 5]));
    expect(await remaining(store, rows)).toEqual([true, false, false, true, true]);
  });

  test("tabs that save together all keep theirs", async ({ store }) => {
    const rows = (await twentyAtOnce(() => add(store, 20, {}))).flat();
    expect(await remaining(store, rows)).toEqual(Array(20).fill(true));
  });

  test("sweep drops what expired before the date", async ({ store }) => {
    const rows = await add(store, 9, ...expiring([-11, -10, 5]));
    await store[name].sweep(minute(-10), 9);
    expect(await remaining(store, rows)).toEqual([false, true, true]);
  });

  test("sweep keeps the newest of all browsers together", async ({ store }) => {
    const rows = await add(store, 9, ...expiring([4, 1]), ...expiring([2, 3], { browserId: "safari" }));
    await store[name].sweep(minute(0), 2);
    expect(await remaining(store, rows)).toEqual([true, false, false, true]);
  });
}

export const creationOptions = (test) => pendingOptions(test, "creationOptions", "register");
export const requestOptions = (test) => pendingOptions(test, "requestOptions", "authenticate");
