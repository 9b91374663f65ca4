import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { aCredential, anAccount, anActivity, anEntity, aSession, aToken, minute, twentyAtOnce } from "./rows.ts";

const FAILURE = new Error("The work failed.");

function failing(store, work, lock = "lock") {
  const transaction = store.transaction(lock, async () => {
    await work();
    throw FAILURE;
  });
  return expect(transaction).rejects.toBe(FAILURE);
}

/** Starts `outsider` while a transaction that has done `work` is open, rolls that back, and gives the outsider's result. */
async function duringRollback(store, work, outsider) {
  const [open, release] = [Promise.withResolvers(), Promise.withResolvers()];
  const rolledBack = failing(store, async () => {
    await work();
    open.resolve();
    await release.promise;
  });
  await Promise.race([open.promise, rolledBack]);
  const result = outsider();
  // A store may make the outsider wait for the transaction, so this cannot wait for the outsider.
  await Promise.race([result, sleep(200)]);
  release.resolve();
  await rolledBack;
  return result;
}

/** Reads, pauses and writes: without a lock, concurrent callers lose each other's additions. */
export async function addOneSlowly(store) {
  const total = Number(await store.facts.get("total"));
  await sleep(2);
  await store.facts.set("total", String(total + 1));
}

const pending = (purpose) => ({ challenge: purpose, browserId: "b", purpose, terms: "{}", expiresAt: minute(5) });

async function writeEverywhere(store) {
  await store.accounts.create(anAccount({ id: "ada" }));
  await store.userEntities.save(anEntity({ id: "ada" }));
  await store.credentials.create(aCredential({ id: "ada" }));
  await store.creationOptions.save(pending("register"), 9);
  await store.requestOptions.save(pending("authenticate"), 9);
  await store.sessions.create(aSession({ id: "ada", tokenHash: "ada" }));
  await store.tokens.create(aToken({ hash: "ada" }));
  await store.tombstones.add("username", "ada");
  await store.activity.add(anActivity());
  await store.attempts.add("ada", minute(60));
  await store.facts.set("ada", "here");
}

/** For each repository, whether it holds what `writeEverywhere` wrote. Looking changes some of them. */
async function expectEverywhere(store, present) {
  const found = {
    accounts: await store.accounts.findById("ada"),
    userEntities: await store.userEntities.findById("ada"),
    credentials: await store.credentials.findById("ada"),
    creationOptions: await store.creationOptions.take("register"),
    requestOptions: await store.requestOptions.take("authenticate"),
    sessions: await store.sessions.findByTokenHash("ada"),
    tokens: await store.tokens.find("ada"),
    tombstones: await store.tombstones.has("username", "ada"),
    activity: (await store.activity.list({ limit: 1 }))[0],
    attempts: (await store.attempts.add("ada", minute(60))).count > 1,
    facts: await store.facts.get("ada"),
  };
  expect(Object.keys(found).filter((name) => Boolean(found[name]) !== present)).toEqual([]);
}

export function transactions(test) {
  test("a transaction keeps every write and gives its work's result", async ({ store }) => {
    expect(await store.transaction("lock", () => writeEverywhere(store).then(() => "done"))).toBe("done");
    await expectEverywhere(store, true);
  });

  test("a transaction sees its own writes", async ({ store }) => {
    await store.transaction("lock", () => writeEverywhere(store).then(() => expectEverywhere(store, true)));
  });

  test("a failed transaction keeps no write, and passes the error on", async ({ store }) => {
    await failing(store, () => writeEverywhere(store));
    await expectEverywhere(store, false);
  });

  test("a failed transaction puts back what it changed, took or deleted", async ({ store }) => {
    await writeEverywhere(store);
    await failing(store, async () => {
      await store.credentials.update("ada", { signCount: 1 }, { signCountBelow: 1 });
      await store.credentials.update("ada", { signCount: 2 }, { signCountBelow: 2 });
      await store.accounts.delete("ada");
      await store.userEntities.delete("ada");
      await store.creationOptions.take("register");
      await store.requestOptions.take("authenticate");
      await store.sessions.take("ada");
      await store.tokens.take("ada");
      await store.activity.deleteByAccount("ada");
      await store.attempts.clear("ada");
      await store.facts.set("ada", "");
    });
    await expectEverywhere(store, true);
    expect((await store.credentials.findById("ada")).signCount).toBe(0);
  });

  test("a refused insert or an empty take does not spoil the transaction", async ({ store }) => {
    await writeEverywhere(store);
    await store.transaction("lock", async () => {
      await store.facts.set("before", "kept");
      expect(await store.accounts.create(anAccount({ id: "ada" }))).toBe(false);
      expect(await store.credentials.create(aCredential({ id: "ada" }))).toBe(false);
      expect(await store.sessions.take("unknown")).toBeNull();
      await store.tombstones.add("username", "ada");
      await store.facts.set("after", "kept");
    });
    expect([await store.facts.get("before"), await store.facts.get("after")]).toEqual(["kept", "kept"]);
  });

  const unrelatedWrite = (store) => () => store.facts.set("doomed", "yes");

  test("writes made while another transaction is open survive its rollback", async ({ store }) => {
    await duringRollback(store, unrelatedWrite(store), () => writeEverywhere(store));
    await expectEverywhere(store, true);
    expect(await store.facts.get("doomed")).toBeNull();
  });

  test("a transaction begun while another is open survives its rollback", async ({ store }) => {
    await duringRollback(store, unrelatedWrite(store), () => store.transaction("other", () => writeEverywhere(store)));
    await expectEverywhere(store, true);
    expect(await store.facts.get("doomed")).toBeNull();
  });

  test("a token spent while another transaction is open stays spent after its rollback", async ({ store }) => {
    await store.tokens.create(aToken({ hash: "ada" }));
    expect(await duringRollback(store, unrelatedWrite(store), () => store.tokens.take("ada"))).not.toBeNull();
    expect(await store.tokens.find("ada")).toBeNull();
  });

  test("nobody else reads a write that is then rolled back", async ({ store }) => {
    expect(await duringRollback(store, unrelatedWrite(store), () => store.facts.get("doomed"))).toBeNull();
  });

  test("a name held by a transaction that fails goes to the next who asks", async ({ store }) => {
    const create = () => store.accounts.create(anAccount({ usernameKey: "ada" }));
    expect(await duringRollback(store, create, create)).toBe(true);
  });

  test("of concurrent transactions, exactly those that succeed are kept", async ({ store }) => {
    await twentyAtOnce((index) => {
      const write = () => store.facts.set(`${index}`, "kept");
      return index % 2 ? failing(store, write, `${index}`) : store.transaction(`${index}`, write);
    });
    const values = await twentyAtOnce((index) => store.facts.get(`${index}`));
    expect(values).toEqual(values.map((_, index) => (index % 2 ? null : "kept")));
  });

  test("transactions with one lock run one at a time", async ({ store }) => {
    await twentyAtOnce(() => store.transaction("lock", () => addOneSlowly(store)));
    expect(await store.facts.get("total")).toBe("20");
  });

  test("a nested transaction takes its own lock as well", async ({ store }) => {
    const nested = () => store.transaction("shared", () => addOneSlowly(store));
    await twentyAtOnce((index) => store.transaction(`${index}`, nested));
    expect(await store.facts.get("total")).toBe("20");
  });

  test("a nested transaction, under the same lock too, is undone with the outer one", async ({ store }) => {
    await failing(store, () => store.transaction("lock", () => writeEverywhere(store)), "lock");
    await expectEverywhere(store, false);
  });

  test("ping succeeds, beside an open transaction too", async ({ store }) => {
    await expect(duringRollback(store, unrelatedWrite(store), () => store.ping())).resolves.toBeUndefined();
  });
}
