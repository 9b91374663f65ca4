import { expect } from "vitest";
import { anEntity, ids, ODD_TEXT, saved, twentyAtOnce } from "./rows.ts";

export function userEntities(test) {
  const add = (store, ...changes) => saved((row) => store.userEntities.save(row), ...changes.map(anEntity));

  test("an entity is found by id, by name and by account, and by nothing similar", async ({ store }) => {
    const [ada] = await add(store, { id: "abc", name: ODD_TEXT, displayName: ODD_TEXT }, { accountId: "bob" });
    expect(await store.userEntities.findById("abc")).toEqual(ada);
    expect(await store.userEntities.findByUsername(ODD_TEXT)).toEqual(ada);
    expect(await store.userEntities.findByAccount("ada")).toEqual([ada]);
    expect(await store.userEntities.findById("ABC")).toBeNull();
    expect(await store.userEntities.findByUsername("%")).toBeNull();
    expect(await store.userEntities.findByAccount("eve")).toEqual([]);
  });

  test("save replaces the entity with that id", async ({ store }) => {
    const [{ id }] = await add(store, {});
    const [renamed] = await add(store, { id, name: "countess", displayName: "Countess" });
    expect(await store.userEntities.findByAccount("ada")).toEqual([renamed]);
    expect(await store.userEntities.findByUsername("ada")).toBeNull();
  });

  test("concurrent saves of one entity leave one", async ({ store }) => {
    const entity = anEntity();
    await twentyAtOnce(() => store.userEntities.save(entity));
    expect(await store.userEntities.findByAccount("ada")).toEqual([entity]);
  });

  test("an account's entities keep their order when one is saved again", async ({ store }) => {
    await add(store, { id: "b" }, { id: "_" }, { id: "C" }, { id: "a" });
    const before = await store.userEntities.findByAccount("ada");
    expect(before).toHaveLength(4);
    await store.userEntities.save({ ...before[0], displayName: "Countess" });
    expect(ids(await store.userEntities.findByAccount("ada"))).toEqual(ids(before));
  });

  test("delete removes that one, and may be repeated", async ({ store }) => {
    const [first, second] = await add(store, {}, {});
    await store.userEntities.delete(first.id);
    await store.userEntities.delete(first.id);
    expect(await store.userEntities.findByAccount("ada")).toEqual([second]);
  });
}
