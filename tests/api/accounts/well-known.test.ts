import { expect, test } from "vitest";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Client, must, signUp } from "../../support/client.ts";

const ORIGIN = "https://example.com";
const RELATED = "https://example.de";
const server = useServer({
  env: { APP_URL: ORIGIN, ALLOWED_ORIGINS: `${RELATED}/, android:apk-key-hash:${"A".repeat(43)}`, SIGNUP: "open" },
});
const get = (name) => new Client(server, { host: "inner.invalid" }).get(`/.well-known/${name}`);

test("passkey-endpoints names the passkeys page at the public address", async () => {
  const page = `${ORIGIN}/webauthn/register`;
  expect(must(200, await get("passkey-endpoints")).json).toEqual({ enroll: page, manage: page });
});

test("change-password leads to the password section", async () => {
  expect(must(302, await get("change-password")).headers.location).toBe("/account#password");
  expect((await (await signUp(server)).client.get("/account")).text).toContain('id="password"');
});

test("an address that cannot exist is 404, which password managers check before they trust change-password", async () => {
  expect((await get("resource-that-should-not-exist-whose-status-code-should-not-be-200")).status).toBe(404);
});

test("webauthn lists the web origins as JSON, and sets no cookie", async () => {
  const { json, headers } = must(200, await get("webauthn"));
  expect(json).toEqual({ origins: [ORIGIN, RELATED] });
  expect(headers["set-cookie"]).toBeUndefined();
});

test("a passkey signs in from a related origin, and from no other", async () => {
  const { passkey, id } = await signUp(server);
  const client = new Client(server);
  expectRefusal(await client.signIn(passkey, { origin: "https://example.fr" }), 401, "origin_mismatch");
  expectRefusal(await client.signIn(passkey, { origin: RELATED, rpId: "example.de" }), 401, "rp_id_mismatch");
  must(200, await client.signIn(passkey, { origin: RELATED }));
  expect((await client.me()).id).toBe(id);
});
