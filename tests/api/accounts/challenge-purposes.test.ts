import { describe, expect, test } from "vitest";
import {
  addPasskey,
  deviceWithPasskey,
  deviceWithPassword,
  recoveryCodes,
  signUpWithBoth,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Passkey } from "../../support/authenticator.ts";
import { Client, must, signUpWithPassword, uniqueName } from "../../support/client.ts";

const server = useServer();
const CONDITIONAL = "/webauthn/conditional";
const UNATTENDED = { up: false, uv: false };
const ANSWERED_AT = {
  "/webauthn/register": "/webauthn/register",
  [CONDITIONAL]: "/webauthn/register",
  "/api/signup": "/api/signup",
  "/api/recovery": "/api/recovery",
};

/** A browser that may ask for options of every purpose. */
async function readyForAnything() {
  const { client } = await signUpWithPassword(server);
  const [code] = await recoveryCodes(client);
  return { client, optionsBody: { username: uniqueName(), code } };
}

describe("a challenge serves one purpose", () => {
  test.each(Object.entries(ANSWERED_AT))("one from %s/options works at %s alone", async (path, home) => {
    const { client, optionsBody } = await readyForAnything();
    const known = await addPasskey(client);
    const options = must(200, await client.post(`${path}/options`, optionsBody)).json;
    const { origin } = server;
    const body = { publicKey: { credential: new Passkey().create(options, { origin }) } };

    for (const other of new Set(Object.values(ANSWERED_AT))) {
      if (other !== home) expectRefusal(await client.post(other, body), 400, "challenge_unknown");
    }
    const assertion = known.get({ challenge: options.challenge, rpId: options.rp.id }, { origin });
    expectRefusal(await client.post("/login/webauthn", assertion), 401, "challenge_unknown");
    must(200, await client.post(home, body));
  });

  test("one for signing in creates nothing", async () => {
    const { client } = await readyForAnything();
    const { challenge } = (await client.post("/webauthn/authenticate/options")).json;
    for (const path of new Set(Object.values(ANSWERED_AT))) {
      const body = await client.registration(new Passkey(), { clientData: { challenge } });
      expectRefusal(await client.post(path, body), 400, "challenge_unknown");
    }
  });

  test.each(["/webauthn/register", CONDITIONAL])(
    "one from %s/options is no use to the browser's next user",
    async (path) => {
      const { client } = await readyForAnything();
      const passkey = new Passkey();
      const body = await client.registration(passkey, { path });
      await client.signInWithPassword((await signUpWithPassword(server)).username);
      expectRefusal(await client.post("/webauthn/register", body), 400, "challenge_unknown");
      expect(await server.count("Credential", '"id" = ?', passkey.id)).toBe(0);
    },
  );
});

describe("conditional create", () => {
  test("after a password sign-in, a passkey made with nobody present is saved, and needs presence to sign in", async () => {
    const { username, id } = await signUpWithPassword(server);
    const client = await deviceWithPassword(server, username);
    const passkey = new Passkey();
    const body = await client.registration(passkey, { path: CONDITIONAL, flags: UNATTENDED });
    expect((await client.post("/webauthn/register", body)).json).toEqual({ success: true });
    expectRefusal(await client.post("/webauthn/register", body), 400, "challenge_unknown");

    expectRefusal(await new Client(server).signIn(passkey, { flags: UNATTENDED }), 401, "user_not_present");
    expect((await (await deviceWithPasskey(server, passkey)).me()).id).toBe(id);
    expect((await client.post(`${CONDITIONAL}/options`)).json.excludeCredentials).toMatchObject([{ id: passkey.id }]);
  });

  test.each(["/webauthn/register", "/api/signup", "/api/recovery"])(
    "%s needs presence, even with a conditional challenge pending",
    async (path) => {
      const { client, optionsBody } = await readyForAnything();
      must(200, await client.post(`${CONDITIONAL}/options`));
      expectRefusal(
        await client.register(new Passkey(), { path, optionsBody, flags: UNATTENDED }),
        400,
        "user_not_present",
      );
    },
  );

  test("nothing else is waived", async () => {
    const { client } = await readyForAnything();
    for (const [change, code] of [
      [{ origin: "https://other.example" }, "origin_mismatch"],
      [{ rpId: "other.example" }, "rp_id_mismatch"],
    ]) {
      const body = await client.registration(new Passkey(), { path: CONDITIONAL, flags: UNATTENDED, ...change });
      expectRefusal(await client.post("/webauthn/register", body), 400, code);
    }
  });

  test("it is not offered after a passkey sign-in", async () => {
    const { client } = await signUpWithBoth(server);
    expectRefusal(await client.post(`${CONDITIONAL}/options`), 403, "conditional_create_unavailable");
  });

  test("USER_VERIFICATION=required turns it off, and holds for options given out before", async () => {
    const { client, optionsBody } = await readyForAnything();
    const earlier = await client.registration(new Passkey(), { path: CONDITIONAL, flags: UNATTENDED });
    await server.restart({ USER_VERIFICATION: "required" });

    expectRefusal(await client.post(`${CONDITIONAL}/options`), 403, "conditional_create_unavailable");
    expectRefusal(await client.post("/webauthn/register", earlier), 400, "user_not_verified");
    for (const path of ["/api/signup", "/api/recovery"]) {
      expectRefusal(
        await client.register(new Passkey(), { path, optionsBody, flags: { uv: false } }),
        400,
        "user_not_verified",
      );
    }
  });
});
