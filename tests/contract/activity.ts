import { expect } from "vitest";
import { anActivity, minute, ODD_TEXT, saved } from "./rows.ts";

export function activity(test) {
  const add = (store, ...changes) => saved((row) => store.activity.add(row), ...changes.map(anActivity));
  const id = (digit) => `0190000${digit}-0000-7000-8000-000000000000`;

  test("list pages by id, newest first, for one account or for all", async ({ store }) => {
    const [second, fourth, first, bobs] = await add(
      store,
      { id: id("9"), detail: ODD_TEXT, actor: "root", address: "192.0.2.1" },
      { id: id("f") },
      { id: id("1") },
      { id: id("a"), accountId: "bob" },
    );
    expect(await store.activity.list({ limit: 9 })).toEqual([fourth, bobs, second, first]);
    expect(await store.activity.list({ before: fourth.id, limit: 1 })).toEqual([bobs]);
    expect(await store.activity.list({ accountId: "ada", limit: 2 })).toEqual([fourth, second]);
    expect(await store.activity.list({ accountId: "ada", before: second.id, limit: 2 })).toEqual([first]);
    expect(await store.activity.list({ accountId: "", limit: 9 })).toEqual([]);
  });

  test("deleteByAccount leaves other accounts' entries", async ({ store }) => {
    const [bobs] = await add(store, { accountId: "bob" }, {}, {});
    await store.activity.deleteByAccount("ada");
    expect(await store.activity.list({ limit: 9 })).toEqual([bobs]);
  });

  test("sweep drops what is older than the date", async ({ store }) => {
    const [kept] = await add(store, { at: minute(-5) }, { at: minute(-6) });
    await store.activity.sweep(minute(-5));
    expect(await store.activity.list({ limit: 9 })).toEqual([kept]);
  });
}
