import { beforeAll, describe, expect, test } from "vitest";
import { expectRefusal, lastingRows, storedPasskey, useServer } from "../support/api.ts";
import { ED25519, ES256, Passkey, RS256 } from "../support/authenticator.ts";
import { Client, must, signUp, signUpWithPassword, uniqueName } from "../support/client.ts";

const server = useServer();
let ada;
let bob;
beforeAll(async () => {
  [ada, bob] = [await signUp(server), await signUp(server)];
});

async function signedInAs({ passkey }) {
  const client = new Client(server);
  must(200, await client.signIn(passkey));
  return client;
}

describe("request options", () => {
  test("have exactly the protocol's shape, with or without a JSON content type", async () => {
    for (const headers of [{}, { "content-type": "application/json" }]) {
      const answer = await new Client(server).post("/webauthn/authenticate/options", undefined, { headers });
      expect(must(200, answer).json).toStrictEqual({
        challenge: expect.stringMatching(/^[\w-]{43}$/),
        timeout: 300_000,
        rpId: "localhost",
        allowCredentials: [],
        userVerification: "preferred",
        extensions: {},
      });
    }
  });

  test("list a signed-in user's passkeys, without transports that could hide a route", async () => {
    const { json } = await ada.client.post("/webauthn/authenticate/options");
    expect(json.allowCredentials).toStrictEqual([{ type: "public-key", id: ada.passkey.id }]);
  });
});

test.each([{}, { credType: "public-key" }, { type: "public-key" }])("a sign-in with %j succeeds", async (spelling) => {
  const client = new Client(server);
  const { type: _, ...untyped } = await client.assertion(ada.passkey);
  const answer = await client.post("/login/webauthn", { ...untyped, ...spelling });
  expect(must(200, answer).json).toStrictEqual({ redirectUrl: "/", authenticated: true });
  expect(await client.me()).toStrictEqual({ id: ada.id, username: ada.username, displayName: ada.username, roles: [] });
});

describe("a sign-in is refused, and nothing changes,", () => {
  async function expectRefused(client, body, code) {
    const [before, me] = [await lastingRows(server), await client.me()];
    const answer = await client.post("/login/webauthn", body);
    expectRefusal(answer, 401, code);
    expect(answer.headers["set-cookie"]).toBeUndefined();
    expect([await lastingRows(server), await client.me()]).toEqual([before, me]);
  }

  async function expectPasskeyRefused(passkey, changes, code, client = new Client(server)) {
    await expectRefused(client, await client.assertion(passkey, changes), code);
  }

  test.each([
    ["for the other ceremony's type", "wrong_ceremony", { clientData: { type: "webauthn.create" } }],
    ["for a made-up challenge", "challenge_unknown", { clientData: { challenge: "A".repeat(43) } }],
    ["for a challenge with a NUL", "challenge_unknown", { clientData: { challenge: "a\0b" } }],
    ["from another origin", "origin_mismatch", { origin: "https://evil.example" }],
    ["from a frame", "framed", { clientData: { crossOrigin: true } }],
    ["with a top origin", "framed", { clientData: { topOrigin: "https://evil.example" } }],
    ["for another RP ID", "rp_id_mismatch", { rpId: "evil.example" }],
    ["without user presence", "user_not_present", { flags: { up: false } }],
    ["when backed up but not eligible", "backup_flags_invalid", { flags: { bs: true, be: false } }],
    ["when the flags promise extensions that are missing", "malformed_request", { flags: { ed: true } }],
    ["for extensions that are no map", "malformed_request", { extensions: [1] }],
    ["for client data that is not JSON", "malformed_request", { spell: () => "{" }],
  ])("%s: %s", (_, code, changes) => expectPasskeyRefused(ada.passkey, changes, code));

  test.each([
    ["a rawId that is not the id", "credential_id_invalid", { rawId: "AAAA" }],
    ["another type", "malformed_request", { type: "password" }],
    ["another credType", "malformed_request", { credType: "password" }],
  ])("for %s: %s", async (_, code, fields) => {
    const client = new Client(server);
    await expectRefused(client, { ...(await client.assertion(ada.passkey)), ...fields }, code);
  });

  test.each(["", "{", "null", "[]", "{}", "\xff"])("for the unparseable body %j: malformed_request", async (text) => {
    const body = Buffer.from(text, "latin1");
    expectRefusal(await new Client(server).send("POST", "/login/webauthn", { body }), 401, "malformed_request");
  });

  test("for a passkey that was never registered: credential_unknown", () =>
    expectPasskeyRefused(new Passkey(), { userHandle: ada.passkey.userHandle }, "credential_unknown"));

  test.each(Object.entries({ ES256, RS256, ED25519 }))(
    "signed by another %s key: signature_invalid",
    async (_, algorithm) => {
      const { passkey } = await signUp(server, { passkey: new Passkey({ algorithm }) });
      const forger = Object.assign(new Passkey({ algorithm }), { id: passkey.id, userHandle: passkey.userHandle });
      // Extensions and token binding take another path to the signature. A forged counter must not be stored.
      for (const changes of [
        { counter: 1000 },
        { extensions: new Map() },
        { clientData: { tokenBinding: "unused" } },
      ]) {
        await expectPasskeyRefused(forger, changes, "signature_invalid");
      }
      must(200, await new Client(server).signIn(passkey));
    },
  );

  test.each(["", "AAAA", "MAYCAQACAQA"])("for the signature %j: signature_invalid", async (signature) => {
    const client = new Client(server);
    const body = await client.assertion(ada.passkey);
    await expectRefused(client, { ...body, response: { ...body.response, signature } }, "signature_invalid");
  });

  test.each([undefined, null, ""])("with the user handle %j from an unknown user: user_handle_missing", (userHandle) =>
    expectPasskeyRefused(ada.passkey, { userHandle }, "user_handle_missing"),
  );

  test("with another account's handle, whether or not the user is known: user_handle_mismatch", async () => {
    for (const client of [new Client(server), await signedInAs(ada)]) {
      await expectPasskeyRefused(ada.passkey, { userHandle: bob.passkey.userHandle }, "user_handle_mismatch", client);
    }
  });

  test("with a handle that was encoded twice: user_handle_mismatch", () => {
    const userHandle = Buffer.from(ada.passkey.userHandle).toString("base64url");
    return expectPasskeyRefused(ada.passkey, { userHandle }, "user_handle_mismatch");
  });

  test("for a passkey outside the signed-in user's list: credential_not_allowed", async () => {
    await expectPasskeyRefused(bob.passkey, {}, "credential_not_allowed", await signedInAs(ada));
  });

  test("for another's passkey when the signed-in user has none: credential_not_allowed", async () => {
    const { client } = await signUpWithPassword(server);
    await expectPasskeyRefused(bob.passkey, { userHandle: null }, "credential_not_allowed", client);
  });

  test("for a disabled account, until it is enabled again: account_disabled", async () => {
    const { passkey, id } = await signUp(server);
    await server.sql('UPDATE "Account" SET "enabled" = false WHERE "id" = ?', id);
    await expectPasskeyRefused(passkey, {}, "account_disabled");
    await server.sql('UPDATE "Account" SET "enabled" = true WHERE "id" = ?', id);
    must(200, await new Client(server).signIn(passkey));
  });
});

test.each([undefined, null, ""])("a user known beforehand signs in with the user handle %j", async (userHandle) => {
  const client = await signedInAs(ada);
  must(200, await client.signIn(ada.passkey, { userHandle }));
  expect((await client.me()).id).toBe(ada.id);
});

test("a passkey follows its account's id when the name passes to someone else", async () => {
  const first = await signUp(server);
  const name = uniqueName();
  await server.sql('UPDATE "Account" SET "username" = ?, "usernameKey" = ? WHERE "id" = ?', name, name, first.id);
  await signUp(server, { username: first.username });
  expect(await (await signedInAs(first)).me()).toMatchObject({ id: first.id, username: name });
});

test("a sign-in records the passkey's last use, and signing up with it counts as one", async () => {
  const account = await signUp(server);
  expect((await storedPasskey(server, account.passkey)).lastUsedAt).not.toBeNull();
  const passkey = new Passkey();
  must(200, await account.client.register(passkey));
  expect((await storedPasskey(server, passkey)).lastUsedAt).toBeNull();
  await signedInAs({ ...account, passkey });
  expect((await storedPasskey(server, passkey)).lastUsedAt).not.toBeNull();
});
