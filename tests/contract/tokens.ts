import { expect } from "vitest";
import { aToken, minute, ODD_TEXT, saved, twentyAtOnce } from "./rows.ts";

export function tokens(test) {
  const add = (store, ...changes) => saved((row) => store.tokens.create(row), ...changes.map(aToken));
  const remaining = (store, rows) => Promise.all(rows.map(async ({ hash }) => !!(await store.tokens.find(hash))));
  const mixed = [{}, {}, { kind: "recovery_link" }, { accountId: "bob" }, { kind: "setup", accountId: null }];

  test("find leaves a token and take spends it, expired or not", async ({ store }) => {
    const invitation = { kind: "invitation", accountId: null, data: ODD_TEXT, expiresAt: minute(-1) };
    for (const row of await add(store, {}, invitation)) {
      expect(await store.tokens.find(row.hash)).toEqual(row);
      expect(await store.tokens.take(row.hash)).toEqual(row);
      expect(await store.tokens.find(row.hash)).toBeNull();
    }
  });

  test("of concurrent takers, one gets the token", async ({ store }) => {
    const [row] = await add(store, {});
    expect((await twentyAtOnce(() => store.tokens.take(row.hash))).filter(Boolean)).toEqual([row]);
  });

  test("list is by kind and expiry, the last to expire first", async ({ store }) => {
    const invitations = [1, 3, 0, 2].map((at) => ({ kind: "invitation", expiresAt: minute(at) }));
    const [one, three, , two] = await add(store, ...invitations, { kind: "setup", expiresAt: minute(4) }, {});
    expect(await store.tokens.list("invitation", minute(0))).toEqual([three, two, one]);
  });

  test("count is by account and kind", async ({ store }) => {
    await add(store, ...mixed);
    expect(await store.tokens.count("ada", "recovery_code")).toBe(2);
    expect(await store.tokens.count("bob", "recovery_link")).toBe(0);
  });

  test("deleteByAccount takes one kind, or all", async ({ store }) => {
    const rows = await add(store, ...mixed);
    await store.tokens.deleteByAccount("ada", "recovery_link");
    expect(await remaining(store, rows)).toEqual([true, true, false, true, true]);
    await store.tokens.deleteByAccount("ada");
    expect(await remaining(store, rows)).toEqual([false, false, false, true, true]);
  });

  test("sweep drops the expired, and never one without a date", async ({ store }) => {
    const rows = await add(store, { expiresAt: minute(-1) }, { expiresAt: minute(0) }, { expiresAt: null });
    await store.tokens.sweep(minute(0));
    expect(await remaining(store, rows)).toEqual([false, true, true]);
  });
}
