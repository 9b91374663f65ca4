import { expect, test } from "vitest";
import {
  ageSessions,
  allRows,
  deviceWithPasskey,
  deviceWithPassword,
  NEW_PASSWORD,
  putPassword,
  signUpWithBoth,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Passkey } from "../../support/authenticator.ts";
import { Client, must, PASSWORD, signUp, signUpWithPassword } from "../../support/client.ts";

const server = useServer();
const confirm = (client, password) => client.post("/api/account/confirm", { password });
const isFresh = async (client) => (await client.get("/api/account/data")).status === 200;

// Each takes a user with both ways in, whose last sign-in was by password.
const SENSITIVE = {
  "asking to add a passkey": ({ client }) => client.post("/webauthn/register/options"),
  "asking to add one automatically": ({ client }) => client.post("/webauthn/conditional/options"),
  "saving a passkey": ({ client, registration }) => client.post("/webauthn/register", registration),
  "deleting a passkey": ({ client, passkey }) => client.delete(`/webauthn/register/${passkey.id}`),
  "changing the password": ({ client }) => putPassword(client, NEW_PASSWORD),
  "removing the password": ({ client }) => client.delete("/api/account/password"),
  "making recovery codes": ({ client }) => client.post("/api/account/recovery-codes"),
  "downloading one's data": ({ client }) => client.get("/api/account/data"),
  "deleting the account": ({ client }) => client.delete("/api/account"),
};
const EVERYDAY = {
  "renaming a passkey": ({ client, passkey }) =>
    client.send("PATCH", `/webauthn/register/${passkey.id}`, { json: { label: "New" } }),
  "changing the display name": ({ client }) => client.send("PATCH", "/api/account", { json: { displayName: "New" } }),
  "signing other devices out": ({ client }) => client.delete("/api/account/sessions"),
  "reading what to signal": ({ client }) => client.get("/api/account/signals"),
};

async function staleUser() {
  const user = await signUpWithBoth(server);
  const client = await deviceWithPassword(server, user.username);
  const registration = await client.registration(new Passkey());
  await ageSessions(server, user.id);
  return { ...user, client, registration };
}

test.each(Object.entries(SENSITIVE))("%s needs a fresh sign-in, and works after one", async (_what, change) => {
  const user = await staleUser();
  const before = await allRows(server);
  expectRefusal(await change({ ...user, client: new Client(server) }), 401, "unauthenticated");
  expectRefusal(await change(user), 403, "reauthentication_required");
  expect({ ...(await allRows(server)), Session: [] }).toEqual({ ...before, Session: [] });

  must(204, await confirm(user.client, PASSWORD));
  expect([200, 204]).toContain((await change(user)).status);
});

test.each(Object.entries(EVERYDAY))("%s needs only a session", async (_what, change) => {
  const user = await staleUser();
  expectRefusal(await change({ ...user, client: new Client(server) }), 401, "unauthenticated");
  expect([200, 204]).toContain((await change(user)).status);
});

test("a sign-in is fresh for ten minutes", async () => {
  const { client, id } = await signUp(server);
  await ageSessions(server, id, 540);
  expect(await isFresh(client)).toBe(true);
  await ageSessions(server, id, 601);
  expect(await isFresh(client)).toBe(false);
});

test("confirming with a passkey keeps the device, replaces its cookie and freshens no other", async () => {
  const { client, passkey, id } = await signUp(server);
  const other = await deviceWithPasskey(server, passkey);
  const devices = () => server.sql('SELECT "id" FROM "Session" WHERE "accountId" = ? ORDER BY 1', id);
  const before = await devices();
  await ageSessions(server, id);
  const stolen = client.copy();

  must(200, await client.signIn(passkey));
  expect([await isFresh(client), await isFresh(other)]).toEqual([true, false]);
  expect(await stolen.me()).toBeNull();
  expect(await devices()).toEqual(before);
});

test("another user's passkey or password confirms nothing", async () => {
  const { client, id } = await staleUser();
  const other = await signUp(server);
  must(204, await putPassword(other.client, NEW_PASSWORD));

  expectRefusal(await client.signIn(other.passkey), 401, "credential_not_allowed");
  const asOther = { username: other.username, password: NEW_PASSWORD };
  expectRefusal(await client.post("/api/account/confirm", asOther), 400, "password_wrong");
  expect((await client.me()).id).toBe(id);
  expect(await isFresh(client)).toBe(false);
});

test("an account with no passkey, whose allow list is empty, accepts nobody else's", async () => {
  const { client } = await signUpWithPassword(server);
  expectRefusal(await client.signIn((await signUp(server)).passkey), 401, "credential_not_allowed");
});

test("an account with no password is confirmed by none", async () => {
  const { client } = await signUp(server);
  for (const password of ["", PASSWORD]) expectRefusal(await confirm(client, password), 400, "password_wrong");
  expectRefusal(await confirm(new Client(server), PASSWORD), 401, "unauthenticated");
});

test("guesses at confirming are limited, and the passkey still confirms", async () => {
  const { client, passkey } = await staleUser();
  for (let guess = 0; guess < 10; guess++) expectRefusal(await confirm(client, "wrong"), 400, "password_wrong");
  expectRefusal(await confirm(client, PASSWORD), 429, "too_many_guesses");
  must(200, await client.signIn(passkey));
  expect(await isFresh(client)).toBe(true);
});
