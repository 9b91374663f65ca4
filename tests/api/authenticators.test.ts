import { generateKeyPairSync, randomBytes } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { describe, expect, test } from "vitest";
import { storedPasskey, useServer } from "../support/api.ts";
import { ED25519, ES256, Passkey, RS256 } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";

const server = useServer();
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const map = (object) => new Map(Object.entries(object));

/** Registers the passkey and signs in with it. `rewrite` changes each credential on its way to the server. */
async function roundTrip(passkey, changes = {}, rewrite = (credential) => credential) {
  const { client, id } = await signUp(server);
  const { credential } = (await client.registration(passkey, changes)).publicKey;
  must(200, await client.post("/webauthn/register", { publicKey: { credential: rewrite(credential), label: "Key" } }));
  const elsewhere = new Client(server);
  must(200, await elsewhere.post("/login/webauthn", rewrite(await elsewhere.assertion(passkey, changes))));
  expect((await elsewhere.me()).id).toBe(id);
  return client;
}

const withResponse = (fields) => (credential) => ({ ...credential, response: { ...credential.response, ...fields } });

describe("base64", () => {
  const respell = (spell) => (credential) => {
    const each = (object, names) => names.filter((name) => object[name]).map((name) => [name, spell(object[name])]);
    const inner = ["attestationObject", "authenticatorData", "clientDataJSON", "signature", "userHandle"];
    const outer = Object.fromEntries(each(credential, ["id", "rawId"]));
    return withResponse(Object.fromEntries(each(credential.response, inner)))({ ...credential, ...outer });
  };
  const standard = (text) => Buffer.from(text, "base64url").toString("base64");
  const padded = (text) => text.padEnd(Math.ceil(text.length / 4) * 4, "=");

  test.each(
    [16, 17, 48].flatMap((length) => [
      [length, "padded", padded, 0xfb],
      [length, "standard", standard, 0xff],
    ]),
  )("an id of %i bytes in %s base64 is one passkey, stored unpadded", async (length, _, spell, byte) => {
    const passkey = new Passkey({ id: Buffer.alloc(length, byte) });
    const client = await roundTrip(passkey, {}, respell(spell));
    must(200, await new Client(server).signIn(passkey));
    expect((await client.register(passkey)).json.error).toBe("credential_exists");
    must(204, await client.delete(`/webauthn/register/${encodeURIComponent(spell(passkey.id))}`));
    expect(await storedPasskey(server, passkey)).toBeUndefined();
  });

  test("id and rawId may be spelt differently", () =>
    roundTrip(new Passkey({ id: Buffer.alloc(20, 0xfb) }), {}, (sent) => ({ ...sent, rawId: standard(sent.id) })));

  test.each(["-", "_"])("a user handle with %j signs in, in either alphabet", async (character) => {
    let passkey;
    do ({ passkey } = await signUp(server));
    while (!passkey.userHandle.includes(character));
    for (const userHandle of [passkey.userHandle, standard(passkey.userHandle)]) {
      must(200, await new Client(server).signIn(passkey, { userHandle }));
    }
  });
});

test.each([
  ["of 1 byte", randomBytes(1)],
  ["of 1023 bytes", randomBytes(1023)],
  ['that spells "options"', Buffer.from("options", "base64url")],
])("an id %s registers, signs in, is renamed and is deleted", async (_, id) => {
  const passkey = new Passkey({ id });
  const client = await roundTrip(passkey);
  must(204, await client.send("PATCH", `/webauthn/register/${passkey.id}`, { json: { label: "Titan" } }));
  expect((await storedPasskey(server, passkey)).label).toBe("Titan");
  must(204, await client.delete(`/webauthn/register/${passkey.id}`));
});

const manyNames = Array.from({ length: 40 }, (_, index) => `route-${index}`);
test.each([
  [
    ["cable", "smart-card", "carrier-pigeon"],
    ["cable", "smart-card", "carrier-pigeon"],
  ],
  [undefined, []],
  [null, []],
  [[], []],
  [[""], []],
  ["usb", []],
  [["usb", "usb", null, 7, "a\0b", "x".repeat(65)], ["usb"]],
  [manyNames, manyNames.slice(0, 16)],
])("the transports %j never cost the passkey or the next one", async (transports, kept) => {
  const passkey = new Passkey();
  const client = await roundTrip(passkey, {}, withResponse({ transports }));
  const { excludeCredentials } = must(200, await client.post("/webauthn/register/options")).json;
  expect(excludeCredentials.find(({ id }) => id === passkey.id).transports).toEqual(kept);
});

describe("fields that verification does not need", () => {
  test.each([undefined, null])("may be %j", (value) => {
    const outer = { rawId: value, type: value, authenticatorAttachment: value, clientExtensionResults: value };
    const inner = withResponse({ publicKey: value, publicKeyAlgorithm: value });
    return roundTrip(new Passkey(), {}, (sent) => inner({ ...sent, ...outer }));
  });

  test("may be unknown or wrong, since the key comes from the attestation object", () =>
    roundTrip(new Passkey(), {}, (sent) =>
      withResponse({ publicKey: "", publicKeyAlgorithm: 0, future: [] })({
        ...sent,
        authenticatorAttachment: "implant",
        future: {},
      }),
    ));

  test.each([{}, { credProps: {} }, { credProps: { rk: false } }])(
    "may hold the extension results %j",
    (clientExtensionResults) => roundTrip(new Passkey(), {}, (sent) => ({ ...sent, clientExtensionResults })),
  );
});

test.each([
  ["no user verification", { flags: { uv: false } }],
  ["no crossOrigin", { clientData: { crossOrigin: undefined } }],
  ["null for crossOrigin and topOrigin", { clientData: { crossOrigin: null, topOrigin: null } }],
  ["more client data", { clientData: { other_keys_can_be_added_here: "ü 🔑", androidPackageName: "com.example" } }],
  ["a byte-order mark before the client data", { spell: (json) => `\uFEFF${json}` }],
  ["escaped slashes and white space in the client data", { spell: (json) => ` ${json.replaceAll("/", "\\/")}\n` }],
  ["tokenBinding not-supported", { clientData: { tokenBinding: { status: "not-supported" } } }],
  ["tokenBinding notSupported", { clientData: { tokenBinding: { status: "notSupported" } } }],
  ["tokenBinding as a string", { clientData: { tokenBinding: "unused" } }],
  ["an empty map of extensions", { extensions: new Map() }],
  [
    "a security key's extensions",
    { extensions: map({ credProtect: 2, "hmac-secret": true, credBlob: randomBytes(32) }) },
  ],
  ["nested extensions", { extensions: map({ uvm: [[2, 4, 2]], future: map({ a: null, b: -1 }) }) }],
  ["extension text outside ASCII", { extensions: hex("a2 6161 64c3a4c3b6 6162 01") }],
  ["a 64-bit float in an extension", { extensions: hex("a1 636c6f63 fb3ff8000000000000") }],
])("a passkey that sends %s registers and signs in", (_, changes) => roundTrip(new Passkey(), changes));

describe("keys", () => {
  test.each([ES256, RS256, ED25519])(
    "of algorithm %i may list their parameters in any order, and add some",
    (algorithm) => {
      const passkey = new Passkey({ algorithm });
      const coseKey = new Map([[2, randomBytes(8)], ...[...passkey.coseKey].reverse()]);
      return roundTrip(passkey, { coseKey, extensions: map({ credProtect: 1 }) });
    },
  );

  test("may have an RSA modulus with a leading zero", () => {
    const passkey = new Passkey({ algorithm: RS256 });
    passkey.coseKey.set(-1, Buffer.concat([Buffer.of(0), passkey.coseKey.get(-1)]));
    return roundTrip(passkey);
  });

  test("may be 4096-bit RSA", () => {
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 4096 });
    const passkey = Object.assign(new Passkey({ algorithm: RS256 }), { privateKey });
    passkey.coseKey.set(-1, Buffer.from(publicKey.export({ format: "jwk" }).n, "base64url"));
    return roundTrip(passkey);
  });
});

describe("attestation that nobody asked for", () => {
  test("packed self attestation locks nobody out", () => {
    const passkey = new Passkey();
    return roundTrip(passkey, { attest: (...signed) => ["packed", map({ alg: ES256, sig: passkey.sign(...signed) })] });
  });

  test.each(["none", "packed", "apple", "android-key", "android-safetynet", "tpm", "fido-u2f", "compound", "future"])(
    "a %s statement that could never verify locks nobody out",
    (format) => {
      const statement = map({ alg: ES256, sig: randomBytes(70), x5c: [randomBytes(900)] });
      return roundTrip(new Passkey(), { attest: () => [format, format === "compound" ? [statement] : statement] });
    },
  );

  test("the attestation object may list its members in any order, and add some", () =>
    roundTrip(new Passkey(), {}, (sent) => {
      if (!sent.response.attestationObject) return sent;
      const members = [...isoCBOR.decodeFirst(Buffer.from(sent.response.attestationObject, "base64url"))];
      const reordered = isoCBOR.encode(new Map([["epAtt", false], ...members.reverse()]));
      return withResponse({ attestationObject: Buffer.from(reordered).toString("base64url") })(sent);
    }));
});
