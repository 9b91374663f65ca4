import { describe, expect, test } from "vitest";
import { expectRedirect, expectRefusal, secondsAgo, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp, signUpWithPassword } from "../support/client.ts";
import { SECRET } from "../support/server.ts";

const HOUR = 3600;
const server = useServer({
  env: { SESSION_SECRET: SECRET, SESSION_IDLE_SECONDS: `${HOUR}`, SESSION_MAX_SECONDS: `${10 * HOUR}` },
});

const age = ({ id }, column, seconds) =>
  server.sql(`UPDATE "Session" SET "${column}" = ? WHERE "accountId" = ?`, secondsAgo(seconds), id);
const sessionsOf = ({ id }) => server.count("Session", '"accountId" = ?', id);
const sessionCookie = (client) => client.cookie.match(/keyturn_session=([^;]+)/)[1];

test("signed out, /me refuses and /healthz answers", async () => {
  expectRefusal(await new Client(server).get("/me"), 401, "unauthenticated");
  must(200, await new Client(server).get("/healthz"));
});

test("signing out ends the session for a copy of its cookie too, and leaves other devices alone", async () => {
  const { client, passkey, id } = await signUp(server);
  const [thief, phone] = [client.copy(), new Client(server)];
  must(200, await phone.signIn(passkey));
  expect((await thief.me()).id).toBe(id);

  expectRedirect(await client.signOut(), "/login?logout");
  expect(client.cookie).not.toContain("keyturn_session");
  expect(await thief.me()).toBeNull();
  expect((await phone.me()).id).toBe(id);
  expectRedirect(await client.signOut(), "/login?logout");
});

test("no GET signs anybody out", async () => {
  const { client, id } = await signUp(server);
  expect(must(200, await client.get("/logout")).text).toMatch(/<form[^>]*action="\/logout"/);
  for (const path of ["/logout", "/api/logout", "/login?logout"]) {
    for (const method of ["GET", "HEAD"]) await client.send(method, path, { csrf: await client.csrfToken() });
  }
  expect((await client.me()).id).toBe(id);
});

test("every way of signing in replaces the session", async () => {
  const account = await signUpWithPassword(server);
  const other = await signUpWithPassword(server);
  const { client } = account;
  const passkey = new Passkey();
  must(200, await client.register(passkey));
  const ways = [
    [() => client.signIn(passkey), account],
    [() => client.signInWithPassword(account.username), account],
    [() => client.signInWithPassword(other.username), other],
  ];
  for (const [signIn, { id }] of ways) {
    const before = client.copy();
    await signIn();
    expect(await before.me()).toBeNull();
    expect((await client.me()).id).toBe(id);
  }
  expect(await sessionsOf(account)).toBe(0);
});

test("use keeps a session alive, and idleness ends it", async () => {
  const account = await signUp(server);
  await age(account, "lastSeenAt", HOUR - 60);
  expect(await account.client.me()).not.toBeNull();
  expect(await server.count("Session", '"accountId" = ? AND "lastSeenAt" > ?', account.id, secondsAgo(60))).toBe(1);
  await age(account, "lastSeenAt", HOUR + 1);
  expect(await account.client.me()).toBeNull();
});

test("a session ends at its greatest age, however busy it is", async () => {
  const account = await signUp(server);
  await age(account, "confirmedAt", 10 * HOUR - 60);
  expect(await account.client.me()).not.toBeNull();
  await age(account, "confirmedAt", 10 * HOUR + 1);
  expect(await account.client.me()).toBeNull();
});

test("disabling an account takes effect on its next request", async () => {
  const { client, id } = await signUp(server);
  expect(await client.me()).not.toBeNull();
  await server.sql('UPDATE "Account" SET "enabled" = false WHERE "id" = ?', id);
  expect(await client.me()).toBeNull();
});

test("a bad cookie just means signed out", async () => {
  const { client } = await signUp(server);
  const real = sessionCookie(client);
  const middle = real.length >> 1;
  const altered = real.slice(0, middle) + (real[middle] === "A" ? "B" : "A") + real.slice(middle + 1);
  const [{ tokenHash }] = await server.sql('SELECT "tokenHash" FROM "Session"');
  const seals = ["Fe26.2*1*a*b*c**d*e~2", "Fe26.2*__proto__*a*b*c*x*d*e~9", "*******", real.slice(0, -9), altered];
  for (const value of ["junk", "%ff%00", '"', "\xe9", "x".repeat(4000), tokenHash, ...seals]) {
    const visitor = new Client(server, { cookie: `keyturn_session=${value}` });
    expectRefusal(await visitor.get("/me"), 401, "unauthenticated");
    must(200, await visitor.get("/login"));
  }
});

describe("a change to the ways of signing in", () => {
  test("needs a recent sign-in, and goes through after one", async () => {
    const account = await signUp(server);
    const { client, passkey } = account;
    const spare = new Passkey();
    await age(account, "confirmedAt", 540);
    must(200, await client.register(spare));
    const begun = await client.registration(new Passkey());

    await age(account, "confirmedAt", 601);
    for (const answer of [
      await client.post("/webauthn/register/options"),
      await client.post("/webauthn/register", begun),
      await client.post("/api/register", begun),
      await client.delete(`/webauthn/register/${spare.id}`),
    ]) {
      expectRefusal(answer, 403, "reauthentication_required");
    }
    must(200, await client.get("/webauthn/register"));

    must(200, await client.signIn(passkey));
    must(200, await client.post("/webauthn/register", begun));
    must(204, await client.delete(`/webauthn/register/${spare.id}`));
  });

  test("is not unlocked by a sign-in on another device", async () => {
    const account = await signUp(server);
    await age(account, "confirmedAt", 601);
    must(200, await new Client(server).signIn(account.passkey));
    expectRefusal(await account.client.post("/webauthn/register/options"), 403, "reauthentication_required");
  });
});

test("the sweep removes expired sessions and keeps live ones", async () => {
  const [idle, old, live] = [await signUp(server), await signUp(server), await signUp(server)];
  await age(idle, "lastSeenAt", 2 * HOUR);
  await age(old, "confirmedAt", 11 * HOUR);
  await server.restart();
  expect([await sessionsOf(idle), await sessionsOf(old), await sessionsOf(live)]).toEqual([0, 0, 1]);
});

test("a new secret signs nobody out while the old one is listed, and those sealed with the old one after that", async () => {
  const newer = "a-newer-secret-that-is-also-long-enough";
  const before = await signUp(server);
  const oldToken = await before.client.csrfToken();

  await server.restart({ SESSION_SECRET: `${newer}, ${SECRET}` });
  expect((await before.client.me()).id).toBe(before.id);
  must(200, await before.client.post("/webauthn/authenticate/options", undefined, { csrf: oldToken }));
  const during = await signUp(server);

  await server.restart({ SESSION_SECRET: newer });
  expect((await during.client.me()).id).toBe(during.id);
  expect(await before.client.me()).toBeNull();
  must(200, await new Client(server).signIn(before.passkey));
});
