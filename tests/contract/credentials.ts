import { expect } from "vitest";
import { aCredential, ids, minute, ODD_TEXT, saved, token, twentyAtOnce } from "./rows.ts";

const HIGHEST_COUNT = 2 ** 32 - 1;

export function credentials(test) {
  const add = (store, ...changes) => saved((row) => store.credentials.create(row), ...changes.map(aCredential));
  const moveCounter = (store, id, signCount) =>
    store.credentials.update(id, { signCount }, { signCountBelow: signCount });
  // A Buffer is a Uint8Array too.
  const plain = (row) => ({ ...row, publicKey: new Uint8Array(row.publicKey) });

  test("a passkey comes back as it was stored, at the limits too", async ({ store }) => {
    const largest = {
      id: token(1023),
      publicKey: Uint8Array.from({ length: 2000 }, (_, index) => index),
      signCount: HIGHEST_COUNT,
      transports: ["usb", "a,b", ODD_TEXT],
      label: ODD_TEXT,
      lastUsedAt: minute(1),
    };
    const flags = ["userVerified", "backupEligible", "backupEligibleAtFirst", "backedUp"];
    const oneFlagEach = flags.map((flag) => ({ [flag]: true }));
    for (const row of await add(store, { id: token(1) }, largest, ...oneFlagEach)) {
      expect(plain(await store.credentials.findById(row.id))).toEqual(row);
    }
  });

  test("ids that differ in case are different passkeys", async ({ store }) => {
    await add(store, { id: "abcd" });
    expect(await store.credentials.findById("ABCD")).toBeNull();
    expect(await store.credentials.create(aCredential({ id: "ABCD" }))).toBe(true);
  });

  test("findByUser gives that account's passkeys, oldest first", async ({ store }) => {
    const [second, third, first] = await add(store, ...[2, 3, 1].map((at) => ({ createdAt: minute(at) })));
    await add(store, { accountId: "bob" });
    expect((await store.credentials.findByUser("ada")).map(plain)).toEqual([first, second, third]);
    expect(await store.credentials.findByUser("eve")).toEqual([]);
  });

  test("isEmpty says whether there is any passkey", async ({ store, skip }) => {
    skip(!store.credentials.isEmpty, "the method is optional");
    expect(await store.credentials.isEmpty()).toBe(true);
    await add(store, {});
    expect(await store.credentials.isEmpty()).toBe(false);
  });

  test("create only inserts: a known id is refused whoever asks", async ({ store }) => {
    const first = aCredential();
    expect(await store.credentials.create(first)).toBe(true);
    for (const accountId of ["ada", "eve"]) {
      expect(await store.credentials.create(aCredential({ id: first.id, accountId }))).toBe(false);
    }
    expect(plain(await store.credentials.findById(first.id))).toEqual(first);
  });

  test("of concurrent creations of one id, one succeeds and owns it", async ({ store }) => {
    const results = await twentyAtOnce((n) => store.credentials.create(aCredential({ id: "id", accountId: `${n}` })));
    expect(results.filter(Boolean)).toHaveLength(1);
    expect((await store.credentials.findById("id")).accountId).toBe(`${results.indexOf(true)}`);
  });

  test("update changes what it is given, on that passkey alone", async ({ store }) => {
    const [passkey, other] = await add(store, { signCount: 7 }, {});
    const use = { userVerified: true, backupEligible: true, backedUp: true, lastUsedAt: minute(1) };
    for (const [changes, expected] of [
      [{ ...use, signCount: undefined }, use],
      [{ label: ODD_TEXT }, { ...use, label: ODD_TEXT }],
      [{ label: ODD_TEXT }, { ...use, label: ODD_TEXT }],
      [
        { backedUp: false, label: "", lastUsedAt: null },
        { ...use, backedUp: false, label: "", lastUsedAt: null },
      ],
    ]) {
      expect(await store.credentials.update(passkey.id, changes)).toBe(true);
      expect(plain(await store.credentials.findById(passkey.id))).toEqual({ ...passkey, ...expected });
    }
    expect(plain(await store.credentials.findById(other.id))).toEqual(other);
  });

  test("a conditional update changes nothing unless the stored counter is below", async ({ store }) => {
    const [passkey] = await add(store, { signCount: 5 });
    for (const signCountBelow of [0, 4, 5]) {
      const changes = { signCount: signCountBelow, backedUp: true };
      expect(await store.credentials.update(passkey.id, changes, { signCountBelow })).toBe(false);
    }
    expect(plain(await store.credentials.findById(passkey.id))).toEqual(passkey);
    for (const count of [6, 2 ** 31, HIGHEST_COUNT]) {
      expect(await moveCounter(store, passkey.id, count)).toBe(true);
      expect((await store.credentials.findById(passkey.id)).signCount).toBe(count);
    }
  });

  test("a counter that stays at 0 can be written again and again", async ({ store }) => {
    const [{ id }] = await add(store, {});
    const results = await twentyAtOnce(() => store.credentials.update(id, { signCount: 0 }, { signCountBelow: 1 }));
    expect(results).toEqual(Array(20).fill(true));
  });

  test("of concurrent moves to one count, one succeeds", async ({ store }) => {
    const [{ id }] = await add(store, {});
    expect((await twentyAtOnce(() => moveCounter(store, id, 1))).filter(Boolean)).toHaveLength(1);
  });

  test("concurrent moves never take the counter down", async ({ store }) => {
    const [{ id }] = await add(store, {});
    await twentyAtOnce((index) => moveCounter(store, id, 20 - index));
    expect((await store.credentials.findById(id)).signCount).toBe(20);
  });

  test("a deleted passkey stays gone through an update and a second delete", async ({ store }) => {
    const [{ id }, other] = await add(store, {}, {});
    await store.credentials.delete(id);
    expect(await store.credentials.update(id, { label: "Back" })).toBe(false);
    expect(await moveCounter(store, id, 1)).toBe(false);
    await store.credentials.delete(id);
    expect(await store.credentials.findById(id)).toBeNull();
    expect(ids(await store.credentials.findByUser("ada"))).toEqual([other.id]);
  });
}
