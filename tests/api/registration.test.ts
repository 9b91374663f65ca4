import { randomBytes } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { expectRefusal, lastingRows, storedPasskey, useServer } from "../support/api.ts";
import { ED25519, ES256, Passkey, RS256 } from "../support/authenticator.ts";
import { Client, must, signUp, signUpWithPassword } from "../support/client.ts";

const server = useServer();
const base64url32 = expect.stringMatching(/^[\w-]{43}$/);

describe("creation options", () => {
  test("have exactly the protocol's shape, with or without a JSON content type", async () => {
    const { client, passkey, username } = await signUp(server);
    for (const headers of [{}, { "content-type": "application/json" }]) {
      const answer = must(200, await client.post("/webauthn/register/options", undefined, { headers }));
      expect(answer.json).toStrictEqual({
        rp: { name: "Keyturn", id: "localhost" },
        user: { name: username, id: passkey.userHandle, displayName: username },
        challenge: base64url32,
        pubKeyCredParams: [-8, -7, -257].map((alg) => ({ type: "public-key", alg })),
        timeout: 300_000,
        excludeCredentials: [{ type: "public-key", id: passkey.id, transports: ["internal", "hybrid"] }],
        authenticatorSelection: { residentKey: "required", userVerification: "preferred" },
        attestation: "none",
        extensions: { credProps: true },
      });
    }
  });

  test("give an account one handle, even when first asked for at once, and a new challenge each time", async () => {
    const { client } = await signUpWithPassword(server);
    const answers = await Promise.all(Array.from({ length: 8 }, () => client.post("/webauthn/register/options")));
    expect([...new Set(answers.map(({ json }) => json.user.id))]).toEqual([base64url32]);
    expect(new Set(answers.map(({ json }) => json.challenge)).size).toBe(8);
  });

  test("never have an empty display name", async () => {
    const { client, username, id } = await signUp(server);
    for (const blank of ["", "   "]) {
      await server.sql('UPDATE "Account" SET "displayName" = ? WHERE "id" = ?', blank, id);
      expect((await client.post("/webauthn/register/options")).json.user.displayName).toBe(username);
    }
  });

  test("are refused when signed out", async () => {
    expectRefusal(await new Client(server).post("/webauthn/register/options"), 401, "unauthenticated");
  });
});

test.each(Object.entries({ ES256, RS256, ED25519 }))("an %s passkey registers and signs in", async (_, algorithm) => {
  const { client, id } = await signUp(server);
  const passkey = new Passkey({ algorithm });
  expect(await client.register(passkey)).toMatchObject({ status: 200, text: '{"success":true}' });
  const elsewhere = new Client(server);
  must(200, await elsewhere.signIn(passkey));
  expect((await elsewhere.me()).id).toBe(id);
});

test("two passkeys of one model are both kept, both excluded, and both sign in", async () => {
  const aaguid = randomBytes(16);
  const { client, passkey: first } = await signUp(server, { passkey: new Passkey({ aaguid }) });
  const second = new Passkey({ aaguid });
  must(200, await client.register(second));
  const { excludeCredentials } = (await client.post("/webauthn/register/options")).json;
  expect(excludeCredentials.map(({ id }) => id).sort()).toEqual([first.id, second.id].sort());
  for (const passkey of [first, second]) must(200, await new Client(server).signIn(passkey));
});

test("of ten accounts that register one id at once, one gets it", async () => {
  const id = randomBytes(32);
  const accounts = await Promise.all(Array.from({ length: 10 }, () => signUp(server)));
  const answers = await Promise.all(accounts.map(({ client }) => client.register(new Passkey({ id }))));
  expect(answers.map(({ json }) => json.error ?? "saved").sort()).toEqual([
    ...Array(9).fill("credential_exists"),
    "saved",
  ]);
});

describe("a registration is refused, and nothing changes,", () => {
  let client;
  beforeAll(async () => {
    ({ client } = await signUp(server));
  });

  async function expectRefused(body, code) {
    const before = await lastingRows(server);
    expectRefusal(await client.post("/webauthn/register", body), 400, code);
    expect(await lastingRows(server)).toEqual(before);
  }

  const keyWith = (algorithm, ...entries) => ({
    coseKey: new Map([...new Passkey({ algorithm }).coseKey, ...entries]),
  });

  test.each([
    ["for the other ceremony's type", "wrong_ceremony", { clientData: { type: "webauthn.get" } }],
    ["for a made-up challenge", "challenge_unknown", { clientData: { challenge: "A".repeat(43) } }],
    ["from another origin", "origin_mismatch", { origin: "https://evil.example" }],
    ["from another port", "origin_mismatch", { origin: "http://localhost:1" }],
    ["from a frame", "framed", { clientData: { crossOrigin: true } }],
    ["with a top origin", "framed", { clientData: { topOrigin: "https://evil.example" } }],
    ["for another RP ID", "rp_id_mismatch", { rpId: "evil.example" }],
    ["without user presence", "user_not_present", { flags: { up: false } }],
    ["when backed up but not eligible", "backup_flags_invalid", { flags: { bs: true, be: false } }],
    ["for an algorithm that was not offered", "algorithm_not_offered", keyWith(ES256, [3, -35])],
    ["for a key that names no algorithm", "algorithm_not_offered", keyWith(ES256, [3, "ES256"])],
    ["for a key of another type than its algorithm", "public_key_invalid", keyWith(ES256, [3, RS256])],
    ["for a key on the wrong curve", "public_key_invalid", keyWith(ES256, [-1, 2])],
    ["for a point that is not on the curve", "public_key_invalid", keyWith(ES256, [-3, Buffer.alloc(32, 1)])],
    ["for a compressed point", "public_key_invalid", keyWith(ES256, [-3, true])],
    ["for a short Ed25519 key", "public_key_invalid", keyWith(ED25519, [-2, Buffer.alloc(31, 1)])],
    ["for a 1024-bit RSA key", "public_key_invalid", keyWith(RS256, [-1, Buffer.alloc(128, 0xff)])],
    ["for an RSA exponent of 1", "public_key_invalid", keyWith(RS256, [-2, Buffer.of(1)])],
    ["for a key that is no map", "public_key_invalid", { coseKey: [1, 2] }],
    ["when the flags deny the credential data", "malformed_request", { flags: { at: false } }],
    ["when the flags promise extensions that are missing", "malformed_request", { flags: { ed: true } }],
    ["for extensions that the flags deny", "malformed_request", { extensions: new Map(), flags: { ed: false } }],
    ["for bytes after the extensions", "malformed_request", { extensions: Buffer.of(0xa0, 0) }],
    ["for client data that is not JSON", "malformed_request", { spell: (json) => json.slice(1) }],
  ])("%s: %s", async (_, code, changes) => {
    await expectRefused(await client.registration(new Passkey(), changes), code);
  });

  test.each([0, 1024])("for an id of %i bytes: credential_id_invalid", async (length) => {
    await expectRefused(await client.registration(new Passkey({ id: randomBytes(length) })), "credential_id_invalid");
  });

  test.each([
    ["an id that is not the authenticator's", "credential_id_invalid", { id: "AAAA", rawId: "AAAA" }],
    ["a rawId that is not the id", "credential_id_invalid", { rawId: "AAAA" }],
    ["an id that is not base64", "malformed_request", { id: "not base64!" }],
    ["another type of credential", "malformed_request", { type: "password" }],
    ["no response", "malformed_request", { response: undefined }],
  ])("for %s: %s", async (_, code, fields) => {
    const body = await client.registration(new Passkey());
    Object.assign(body.publicKey.credential, fields);
    await expectRefused(body, code);
  });

  test("for the id of another account's passkey, which still signs its owner in: credential_exists", async () => {
    const { passkey, id } = await signUp(server);
    const impostor = new Passkey({ id: Buffer.from(passkey.id, "base64url") });
    await expectRefused(await client.registration(impostor), "credential_exists");
    must(200, await new Client(server).signIn(passkey));
    expect((await storedPasskey(server, passkey)).accountId).toBe(id);
  });

  test("for a passkey that the account already has: credential_exists", async () => {
    const passkey = new Passkey();
    must(200, await client.register(passkey));
    await expectRefused(await client.registration(passkey), "credential_exists");
  });

  test.each(["", "{", "null", "[]", "{}", '{"publicKey":1}'])("for the body %j: malformed_request", async (body) => {
    expectRefusal(await client.send("POST", "/webauthn/register", { body }), 400, "malformed_request");
  });

  test.each(["/webauthn/register", "/api/register"])("at %s after signing out: unauthenticated", async (path) => {
    const { client } = await signUp(server);
    const passkey = new Passkey();
    const body = await client.registration(passkey);
    await client.signOut();
    expectRefusal(await client.post(path, body), 401, "unauthenticated");
    expect(await storedPasskey(server, passkey)).toBeUndefined();
  });
});
