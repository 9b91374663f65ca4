import { expect, test } from "vitest";
import { expectRefusal, storedPasskey, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";

const server = useServer();
const signIn = (passkey, changes) => new Client(server).signIn(passkey, changes);
const resetsOf = (id) => server.count("Activity", `"accountId" = ? AND "event" = 'counter_reset'`, id);
const REFUSED = "counter_regressed";

test.each([
  ["stays at 0", {}, [0, 0, 0], ["ok", "ok", "ok"], 0, 0],
  ["stays at 0 on a synced passkey", { be: true }, [0, 0], ["ok", "ok"], 0, 0],
  ["jumps, up to the largest value", {}, [1, 2 ** 31, 2 ** 32 - 1], ["ok", "ok", "ok"], 2 ** 32 - 1, 0],
  ["repeats or falls", {}, [50, 50, 49, 51], ["ok", REFUSED, REFUSED, "ok"], 51, 0],
  ["falls to 0 on a device-bound passkey", {}, [50, 0, 51], ["ok", REFUSED, "ok"], 51, 0],
  ["falls to 0 on a synced passkey", { be: true }, [50, 0, 50, 51], ["ok", "ok", REFUSED, "ok"], 51, 1],
  ["falls short of 0 on a synced passkey", { be: true }, [50, 1], ["ok", REFUSED], 50, 0],
])("a counter that %s", async (_, flags, counters, verdicts, stored, noted) => {
  const { passkey, id } = await signUp(server, { passkey: new Passkey({ flags }) });
  const seen = [];
  for (const counter of counters) {
    const { json } = await signIn(passkey, { counter });
    seen.push(json.authenticated ? "ok" : json.error);
  }
  expect(seen).toEqual(verdicts);
  expect((await storedPasskey(server, passkey)).signCount).toBe(stored);
  expect(await resetsOf(id)).toBe(noted);
});

test("the counter at registration is the first to beat", async () => {
  const { passkey } = await signUp(server, { passkey: Object.assign(new Passkey(), { counter: 7 }) });
  expectRefusal(await signIn(passkey, { counter: 7 }), 401, REFUSED);
  must(200, await signIn(passkey, { counter: 8 }));
});

test("the exception for 0 follows the flag at registration, not a later claim", async () => {
  const bound = (await signUp(server)).passkey;
  must(200, await signIn(bound, { counter: 5, flags: { be: true } }));
  expectRefusal(await signIn(bound, { counter: 0, flags: { be: true } }), 401, REFUSED);

  const synced = (await signUp(server, { passkey: new Passkey({ flags: { be: true } }) })).passkey;
  must(200, await signIn(synced, { counter: 5, flags: { be: false } }));
  must(200, await signIn(synced, { counter: 0, flags: { be: false } }));
});

test("of ten clones that send one counter at once, one signs in", async () => {
  const { passkey } = await signUp(server);
  const answers = await Promise.all(Array.from({ length: 10 }, () => signIn(passkey, { counter: 9 })));
  expect(answers.map(({ json }) => json.error ?? "ok").sort()).toEqual([...Array(9).fill(REFUSED), "ok"]);
});

test("backup flags may change each way, and the record follows", async () => {
  const { passkey } = await signUp(server);
  for (const [be, bs] of [
    [true, false],
    [true, true],
    [false, false],
    [true, true],
    [true, false],
  ]) {
    must(200, await signIn(passkey, { flags: { be, bs } }));
    expect(await storedPasskey(server, passkey)).toMatchObject({ backupEligible: be, backedUp: bs });
  }
});
