import { expect } from "vitest";
import { aSession, ids, minute, ODD_TEXT, saved, twentyAtOnce } from "./rows.ts";

export function sessions(test) {
  const add = (store, ...changes) => saved((row) => store.sessions.create(row), ...changes.map(aSession));
  const remaining = (store, rows) => Promise.all(ids(rows).map(async (id) => !!(await store.sessions.findById(id))));

  test("a session is found by its id and by its token's hash, and not the other way round", async ({ store }) => {
    const [session] = await add(store, { userAgent: ODD_TEXT, confirmedBy: "passkey:abc" }, {});
    expect(await store.sessions.findById(session.id)).toEqual(session);
    expect(await store.sessions.findByTokenHash(session.tokenHash)).toEqual(session);
    expect(await store.sessions.findById(session.tokenHash)).toBeNull();
    expect(await store.sessions.findByTokenHash(session.id)).toBeNull();
  });

  test("findByAccount gives the most recently seen first, up to the limit", async ({ store }) => {
    const [second, , first] = await add(store, ...[2, 1, 3].map((at) => ({ lastSeenAt: minute(at) })));
    await add(store, { accountId: "bob", lastSeenAt: minute(4) });
    expect(await store.sessions.findByAccount("ada", 2)).toEqual([first, second]);
  });

  test("touch moves one date of one session", async ({ store }) => {
    const [session, other] = await add(store, {}, {});
    await store.sessions.touch(session.id, minute(9));
    expect(await store.sessions.findByAccount("ada", 9)).toEqual([{ ...session, lastSeenAt: minute(9) }, other]);
  });

  test("of concurrent takers one gets the session, and a touch does not bring it back", async ({ store }) => {
    const [session, other] = await add(store, {}, {});
    expect((await twentyAtOnce(() => store.sessions.take(session.tokenHash))).filter(Boolean)).toEqual([session]);
    await store.sessions.touch(session.id, minute(9));
    expect(await store.sessions.findByTokenHash(session.tokenHash)).toBeNull();
    expect(await store.sessions.findByAccount("ada", 9)).toEqual([other]);
  });

  test("a taken session's id can go on under a new token", async ({ store }) => {
    const [old] = await add(store, {});
    await store.sessions.take(old.tokenHash);
    const [renewed] = await add(store, { id: old.id });
    expect(await store.sessions.findById(old.id)).toEqual(renewed);
    expect(await store.sessions.findByTokenHash(old.tokenHash)).toBeNull();
  });

  for (const [filter, ended] of [
    [undefined, ["a", "b", "c"]],
    [{ id: "b" }, ["b"]],
    [{ id: "bob's" }, []],
    [{ id: "" }, []],
    [{ exceptId: "b" }, ["a", "c"]],
    [{ via: "passkey:1" }, ["b", "c"]],
    [{ via: "passkey:1", exceptId: "c" }, ["b"]],
    [{ via: "password", id: "c" }, []],
    [{ id: undefined, exceptId: undefined, via: "password" }, ["a", "b"]],
  ]) {
    test(`deleteByAccount with ${JSON.stringify(filter) ?? "no filter"} ends [${ended}]`, async ({ store }) => {
      const rows = await add(
        store,
        { id: "a" },
        { id: "b", confirmedBy: "passkey:1" },
        { id: "c", openedBy: "passkey:1", confirmedBy: "passkey:2" },
        { id: "bob's", accountId: "bob", openedBy: "passkey:1" },
      );
      expect(await store.sessions.deleteByAccount("ada", filter)).toBe(ended.length);
      expect(await remaining(store, rows)).toEqual(ids(rows).map((id) => !ended.includes(id)));
    });
  }

  test("sweep drops the idle and the old", async ({ store }) => {
    const atTheCutoffs = { lastSeenAt: minute(-10), confirmedAt: minute(-20), createdAt: minute(-99) };
    const rows = await add(store, { lastSeenAt: minute(-11) }, { confirmedAt: minute(-21) }, atTheCutoffs);
    await store.sessions.sweep({ lastSeenBefore: minute(-10), confirmedBefore: minute(-20) });
    expect(await remaining(store, rows)).toEqual([false, false, true]);
  });
}
