import { expect } from "vitest";
import { anAccount, minute, ODD_TEXT, saved, twentyAtOnce } from "./rows.ts";

export function accounts(test) {
  const add = (store, ...changes) => saved((row) => store.accounts.create(row), ...changes.map(anAccount));
  const addKeys = (store, keys) => add(store, ...keys.map((usernameKey) => ({ usernameKey })));
  const listKeys = async (store, page) => (await store.accounts.list(page)).map((row) => row.usernameKey);

  test("an account comes back as it was stored, by id, by key and in the list", async ({ store }) => {
    const full = { displayName: ODD_TEXT, passwordHash: "$argon2id$x", passwordSetAt: minute(1), enabled: false };
    const rows = await add(store, { usernameKey: "a" }, { ...full, usernameKey: ODD_TEXT, roles: ["staff", "admin"] });
    for (const account of rows) {
      expect(await store.accounts.findById(account.id)).toEqual(account);
      expect(await store.accounts.findByUsernameKey(account.usernameKey)).toEqual(account);
    }
    expect(await store.accounts.list({ limit: 5 })).toEqual(rows.toReversed());
  });

  test("ids and keys match exactly or not at all", async ({ store }) => {
    await add(store, { id: "abc", usernameKey: "ada" });
    for (const id of ["ABC", "ab", "a%", "abc ", ""]) expect(await store.accounts.findById(id)).toBeNull();
    for (const key of ["ADA", "adá", "a_a", "ada ", ""]) expect(await store.accounts.findByUsernameKey(key)).toBeNull();
  });

  test("create refuses a taken id or key, and changes nothing", async ({ store }) => {
    const first = anAccount();
    expect(await store.accounts.create(first)).toBe(true);
    expect(await store.accounts.create(anAccount({ id: first.id }))).toBe(false);
    expect(await store.accounts.create(anAccount({ usernameKey: first.usernameKey }))).toBe(false);
    expect(await store.accounts.list({ limit: 5 })).toEqual([first]);
  });

  test("of concurrent creations under one key, one succeeds", async ({ store }) => {
    const results = await twentyAtOnce(() => store.accounts.create(anAccount({ usernameKey: "ada" })));
    expect(results.filter(Boolean)).toHaveLength(1);
  });

  test("list pages in the order of the keys' UTF-8 bytes", async ({ store }) => {
    const keys = ["a b", "a-c", "a.b", "a_a", "ab", "z", "ä", "\uFB00", "🔑"];
    await addKeys(store, keys.toReversed());
    expect(await listKeys(store, { limit: 4 })).toEqual(keys.slice(0, 4));
    expect(await listKeys(store, { after: "a_a", limit: 4 })).toEqual(keys.slice(4, 8));
    expect(await listKeys(store, { after: "\uFB00", limit: 4 })).toEqual(["🔑"]);
    expect(await listKeys(store, { after: "🔑", limit: 4 })).toEqual([]);
  });

  test("list takes a prefix literally, and pages within it", async ({ store }) => {
    await addKeys(store, ["a", "a%", "a_", "a_1", "a_🔑", "ab", "b"]);
    expect(await listKeys(store, { prefix: "a_", limit: 9 })).toEqual(["a_", "a_1", "a_🔑"]);
    expect(await listKeys(store, { prefix: "a%", limit: 9 })).toEqual(["a%"]);
    expect(await listKeys(store, { prefix: "a_", after: "a_", limit: 1 })).toEqual(["a_1"]);
    expect(await listKeys(store, { prefix: "c", limit: 9 })).toEqual([]);
  });

  test("anyEnabledWithRole wants the very role, on another enabled account", async ({ store }) => {
    await add(store, { roles: ["administrator", "subadmin", "Admin"] }, { roles: ["admin"], enabled: false }, {});
    expect(await store.accounts.anyEnabledWithRole("admin")).toBe(false);
    const [admin] = await add(store, { roles: ["staff", "admin"] });
    expect(await store.accounts.anyEnabledWithRole("admin")).toBe(true);
    expect(await store.accounts.anyEnabledWithRole("adm_n")).toBe(false);
    expect(await store.accounts.anyEnabledWithRole("admin", admin.id)).toBe(false);
    await add(store, { roles: ["staff", "admin"] });
    expect(await store.accounts.anyEnabledWithRole("admin", admin.id)).toBe(true);
  });

  test("update changes what it is given, on that account alone", async ({ store }) => {
    const [ada, bob] = await add(store, { roles: ["admin"] }, {});
    const changes = { displayName: "A.", passwordHash: "hash", passwordSetAt: minute(2), enabled: false };
    await store.accounts.update(ada.id, { ...changes, roles: undefined });
    expect(await store.accounts.findById(ada.id)).toEqual({ ...ada, ...changes });
    const emptied = { passwordHash: null, passwordSetAt: null, roles: [] };
    await store.accounts.update(ada.id, emptied);
    expect(await store.accounts.findById(ada.id)).toEqual({ ...ada, ...changes, ...emptied });
    expect(await store.accounts.findById(bob.id)).toEqual(bob);
  });

  test("a deleted account stays gone through an update and a second delete", async ({ store }) => {
    const [ada, bob] = await add(store, {}, {});
    await store.accounts.delete(ada.id);
    await store.accounts.update(ada.id, { enabled: true });
    await store.accounts.delete(ada.id);
    expect(await store.accounts.findByUsernameKey(ada.usernameKey)).toBeNull();
    expect(await store.accounts.list({ limit: 5 })).toEqual([bob]);
  });

  test("changing an object that went in or came out changes nothing stored", async ({ store }) => {
    const [ada] = await add(store, { roles: ["staff"] });
    ada.roles.push("admin");
    (await store.accounts.findById(ada.id)).roles.push("admin");
    expect((await store.accounts.findById(ada.id)).roles).toEqual(["staff"]);
  });
}
