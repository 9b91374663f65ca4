import { describe, expect, test } from "vitest";
import {
  addPasskey,
  allRows,
  deviceWithPasskey,
  deviceWithPassword,
  personalData,
  recoveryCodes,
  recoveryToken,
  secondsAgo,
  signUpWithBoth,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { must, signUp } from "../../support/client.ts";

const server = useServer({ env: { TRUSTED_PROXIES: "1" } });
const FIREFOX = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";
const setDisplayName = (client, displayName) => client.send("PATCH", "/api/account", { json: { displayName } });

describe("display name", () => {
  test("it reaches /me, new passkeys and the signals, and changes neither name nor handle", async () => {
    const { client, username, passkey } = await signUp(server);
    const displayName = "آدا <Lovelace> 👩‍💻";
    must(204, await setDisplayName(client, ` ${displayName}\n`));
    expect(await client.me()).toMatchObject({ username, displayName });
    expect((await client.post("/webauthn/register/options")).json.user).toEqual({
      id: passkey.userHandle,
      name: username,
      displayName,
    });
    expect((await client.get("/api/account/signals")).json).toMatchObject({ name: username, displayName });
  });

  test("a blank one means the username, and a bad one is refused", async () => {
    const { client, username } = await signUp(server);
    for (const blank of ["", " \u200B "]) {
      must(204, await setDisplayName(client, "Ada"));
      must(204, await setDisplayName(client, blank));
      expect((await client.me()).displayName).toBe(username);
    }
    for (const bad of ["x".repeat(255), "a\0", "\uD83D"])
      expectRefusal(await setDisplayName(client, bad), 400, "display_name_invalid");
  });

  test("no other field can ride along", async () => {
    const { client, username, id } = await signUp(server);
    must(
      204,
      await client.send("PATCH", "/api/account", { json: { displayName: "Ada", roles: ["admin"], username: "root" } }),
    );
    expect(await client.me()).toEqual({ id, username, displayName: "Ada", roles: [] });
  });
});

describe("devices", () => {
  test("each is listed by browser, system and address until it expires", async () => {
    const { client, passkey } = await signUp(server);
    await deviceWithPasskey(server, passkey, { "user-agent": FIREFOX, "x-forwarded-for": "192.0.2.7" });
    const { text } = await client.get("/account");
    expect(text).toContain("Firefox on Windows");
    expect(text).toContain("192.0.2.7");

    await server.sql('UPDATE "Session" SET "lastSeenAt" = ? WHERE "address" = ?', secondsAgo(8 * 86_400), "192.0.2.7");
    expect((await client.get("/account")).text).not.toContain("Firefox on Windows");
  });

  test("one can be signed out, by its owner alone", async () => {
    const { client, passkey } = await signUp(server);
    const [lost, kept] = [
      await deviceWithPasskey(server, passkey, { "user-agent": FIREFOX }),
      await deviceWithPasskey(server, passkey),
    ];
    const { sessions } = await personalData(client);
    const path = `/api/account/sessions/${sessions.find(({ userAgent }) => userAgent === FIREFOX).id}`;

    expectRefusal(await (await signUp(server)).client.delete(path), 404, "not_found");
    expect(await lost.me()).not.toBeNull();
    must(204, await client.delete(path));
    expect(await lost.me()).toBeNull();
    expect(await kept.me()).not.toBeNull();
    expectRefusal(await client.delete(path), 404, "not_found");
  });

  test("all others can be signed out", async () => {
    const { client, passkey, username } = await signUpWithBoth(server);
    const others = [await deviceWithPasskey(server, passkey), await deviceWithPassword(server, username)];
    const stranger = (await signUp(server)).client;
    must(204, await client.delete("/api/account/sessions"));
    for (const other of others) expect(await other.me()).toBeNull();
    for (const kept of [client, stranger]) expect(await kept.me()).not.toBeNull();
  });
});

test("activity records each change in order, and the page shows it", async () => {
  const { client, username } = await signUpWithBoth(server);
  await deviceWithPassword(server, username);
  await setDisplayName(client, "Ada");
  const path = `/webauthn/register/${(await addPasskey(client)).id}`;
  await client.send("PATCH", path, { json: { label: "Phone" } });
  await client.delete(path);
  await recoveryCodes(client);
  await client.delete("/api/account/sessions");
  await client.delete("/api/account/password");
  await recoveryToken(server, username);

  const { activity } = await personalData(client);
  expect(activity.map(({ event, detail }) => `${event} ${detail}`.trim()).reverse()).toEqual([
    "account_created",
    "passkey_added Laptop",
    "signed_in_with_passkey Laptop",
    "password_set",
    "signed_in_with_password",
    "display_name_changed Ada",
    "passkey_added Laptop",
    "passkey_renamed Phone",
    "passkey_removed Phone",
    "recovery_codes_created",
    "sessions_ended",
    "password_removed",
    "recovery_link_created",
  ]);
  expect(activity.slice(0, 2)).toMatchObject([
    { actor: "keyturn", address: "" },
    { actor: null, address: "127.0.0.1" },
  ]);
  expect((await client.get("/account")).text).toContain("Recovery link created");
});

test("the download holds the user's own data and no secret's hash", async () => {
  const stranger = await signUp(server);
  const { client, passkey, username, id } = await signUpWithBoth(server);
  await recoveryCodes(client);
  const { json, text, headers } = await client.get("/api/account/data");
  expect(json).toMatchObject({
    account: {
      id,
      username,
      displayName: username,
      roles: [],
      hasPassword: true,
      createdAt: expect.stringMatching(/Z$/),
    },
    passkeys: [{ id: passkey.id, label: "Laptop", publicKey: expect.stringMatching(/^[\w-]{80,}$/) }],
    sessions: [{ address: "127.0.0.1" }],
    recoveryCodesLeft: 8,
  });
  expect(headers["cache-control"]).toContain("no-store");

  const { Account, Session, Token } = await allRows(server);
  const hashes = [
    ...Account.map((row) => row.passwordHash),
    ...Session.map((row) => row.tokenHash),
    ...Token.map((row) => row.hash),
  ];
  for (const absent of [stranger.id, ...hashes.filter(Boolean)]) expect(text).not.toContain(absent);
});
