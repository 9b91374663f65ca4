import { describe, expect, test } from "vitest";
import {
  addPasskey,
  begin,
  command,
  deviceWithPasskey,
  deviceWithPassword,
  expireToken,
  outcomes,
  personalData,
  recoveryCodes,
  recoveryToken,
  sha256,
  signUpWithBoth,
  storedAndLogged,
  tokenLifeMinutes,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Passkey } from "../../support/authenticator.ts";
import { Client, must, signUp, tokenOf } from "../../support/client.ts";

const server = useServer({ env: { TRUSTED_PROXIES: "1" } });
const options = (secret) => new Client(server).post("/api/recovery/options", secret);
const recovering = (secret, passkey) => begin(server, "/api/recovery", secret, passkey);

describe.each([
  ["code", "recovery_code_invalid", async ({ client }) => ({ code: (await recoveryCodes(client))[0] })],
  ["link", "link_invalid", async ({ username }) => ({ token: await recoveryToken(server, username) })],
])("a recovery %s", (_kind, invalid, issue) => {
  test("opens nothing and is not spent until the passkey is saved; then it ends all other sessions, once", async () => {
    const user = await signUpWithBoth(server);
    const others = [user.client, await deviceWithPassword(server, user.username)];
    const secret = await issue(user);

    const cancelled = await recovering(secret);
    expect(await cancelled.client.me()).toBeNull();
    expectRefusal(await (await recovering(secret, user.passkey)).finish(), 400, "credential_exists");
    for (const other of others) expect(await other.me()).not.toBeNull();

    const { client, passkey, finish } = await recovering(secret);
    expect((await finish()).json).toEqual({ redirectUrl: "/", authenticated: true });
    expect((await client.me()).id).toBe(user.id);
    for (const other of others) expect(await other.me()).toBeNull();
    expect(passkey.userHandle).toBe(user.passkey.userHandle);
    expect((await personalData(client)).activity[1].event).toBe("account_recovered");
    for (const each of [passkey, user.passkey]) must(200, await new Client(server).signIn(each));

    expectRefusal(await options(secret), 400, invalid);
    expectRefusal(await cancelled.finish(), 400, invalid);
  });

  test("used by many at once, adds one passkey", async () => {
    const user = await signUp(server);
    const secret = await issue(user);
    const begun = await Promise.all(Array.from({ length: 8 }, () => recovering(secret)));
    expect(outcomes(await Promise.all(begun.map(({ finish }) => finish())))).toEqual([
      "200",
      ...Array(7).fill(invalid),
    ]);
    expect(await server.count("Credential", '"accountId" = ?', user.id)).toBe(2);
    expect(await server.count("Session", '"accountId" = ?', user.id)).toBe(1);
  });

  test("is replaced by a new one, also while the prompt is open", async () => {
    const user = await signUp(server);
    const old = await issue(user);
    const open = await recovering(old);
    const replacement = await issue(user);
    expectRefusal(await open.finish(), 400, invalid);
    expectRefusal(await options(old), 400, invalid);
    must(200, await options(replacement));
  });

  test("acts on its own account only, whoever is signed in or named, and in the browser that showed it", async () => {
    const [owner, other] = [await signUp(server), await signUp(server)];
    const otherDevice = await deviceWithPasskey(server, other.passkey);
    const optionsBody = { ...(await issue(owner)), username: other.username, accountId: other.id };
    const body = await other.client.registration(new Passkey(), { path: "/api/recovery", optionsBody });

    expectRefusal(await otherDevice.post("/api/recovery", body), 400, "challenge_unknown");
    must(200, await other.client.post("/api/recovery", body));
    expect((await other.client.me()).id).toBe(owner.id);
    expect((await otherDevice.me()).id).toBe(other.id);
    expect(await server.count("Credential", '"accountId" = ?', other.id)).toBe(1);
  });

  test("is in neither the database nor the log, whether it is accepted or refused", async () => {
    const secret = await issue(await signUp(server));
    const [[field, text]] = Object.entries(secret);
    const { finish } = await recovering(secret);
    const whileUnspent = await storedAndLogged(server);
    expectRefusal(await options({ [field]: `${text}x` }), 400, invalid);
    expectRefusal(await options({ [field]: [text] }), 400, "malformed_request");
    expectRefusal(
      await new Client(server).send("POST", "/api/recovery/options", { body: `{"${field}": ${text}` }),
      400,
      "malformed_request",
    );
    must(200, await finish());
    const everything = whileUnspent + (await storedAndLogged(server));
    for (const form of [text, text.replaceAll("-", "")]) expect(everything).not.toContain(form);
  });
});

describe("codes", () => {
  test("there are eight, and using one leaves the others", async () => {
    const codes = await recoveryCodes((await signUp(server)).client);
    expect(new Set(codes).size).toBe(8);
    for (const code of codes) expect(code).toMatch(/^([0-9A-HJKMNP-TV-Z]{4}-){5}[0-9A-HJKMNP-TV-Z]{4}$/);
    const { client, finish } = await recovering({ code: codes[0] });
    must(200, await finish());
    expect((await personalData(client)).recoveryCodesLeft).toBe(7);
    for (const code of codes.slice(1)) must(200, await options({ code }));
  });

  test("case, spaces, dashes and look-alike letters are forgiven", async () => {
    const { id, username } = await signUp(server);
    await server.sql(
      `INSERT INTO "Token" ("hash", "kind", "accountId") VALUES (?, 'recovery_code', ?)`,
      sha256("0A1BC2D3E4F5G6H7J8K9M0N1"),
      id,
    );
    for (const code of [
      "0a1b-c2d3-e4f5-g6h7-j8k9-m0n1",
      "0A1BC2D3E4F5G6H7J8K9M0N1",
      " 0A1B C2D3\tE4F5\u00A0G6H7 - J8K9 M0N1\r\n",
      "0A1B–C2D3—E4F5‑G6H7−J8K9\u00ADM0N1",
      "OAlB-C2D3-E4F5-G6H7-J8K9-MoNI",
      "０Ａ１ＢーＣ２Ｄ３－E4F5-G6H7-J8K9-M0N1",
    ]) {
      expect((await options({ code })).json.user?.name, code).toBe(username);
    }
    for (const code of ["", "----", "\0", "\uD800", "0A1B-C2D3-E4F5-G6H7-J8K9-M0N2"]) {
      expectRefusal(await options({ code }), 400, "recovery_code_invalid");
    }
    expectRefusal(await options({ token: "0A1BC2D3E4F5G6H7J8K9M0N1" }), 400, "link_invalid");
  });

  test("two sets made at once leave one set", async () => {
    const { client } = await signUp(server);
    await Promise.all([recoveryCodes(client), recoveryCodes(client), recoveryCodes(client)]);
    expect((await personalData(client)).recoveryCodesLeft).toBe(8);
  });

  test("a full account can be recovered, but gets no new codes until it is within the limit again", async () => {
    const user = await signUp(server);
    for (let count = 1; count < 50; count++) await addPasskey(user.client);
    const [code] = await recoveryCodes(user.client);
    const { client, finish } = await recovering({ code });
    must(200, await finish());
    expectRefusal(await client.post("/api/account/recovery-codes"), 400, "too_many_passkeys");
    must(204, await client.delete(`/webauthn/register/${user.passkey.id}`));
    await recoveryCodes(client);
  });
});

describe("links", () => {
  test("opening one spends nothing; it lasts a day, and expires also while the prompt is open", async () => {
    const { username } = await signUp(server);
    const link = await command(server, "user", "recover", username);
    const token = tokenOf(link);
    expect(link).toBe(`${server.origin}/recover#${token}\n`);
    expect(await tokenLifeMinutes(server, token)).toBe(24 * 60);
    const scanner = new Client(server);
    must(200, await scanner.get("/recover"));
    expect((await scanner.post("/api/recovery/link", { token })).json).toEqual({ username });

    const open = await recovering({ token });
    await expireToken(server, token);
    expectRefusal(await open.finish(), 400, "link_invalid");
    expectRefusal(await options({ token }), 400, "link_invalid");
    expectRefusal(await scanner.post("/api/recovery/link", { token }), 400, "link_invalid");
  });
});

test("guesses are limited by address, which keeps nobody else out", async () => {
  const { client, passkey } = await signUp(server);
  const [code] = await recoveryCodes(client);
  const guesser = new Client(server, { "x-forwarded-for": "192.0.2.99" });
  for (let guess = 0; guess < 600; guess++) {
    expectRefusal(
      await guesser.post("/api/recovery/options", { code: `guess ${guess}` }),
      400,
      "recovery_code_invalid",
    );
  }
  const limited = await guesser.post("/api/recovery/options", { code });
  expectRefusal(limited, 429, "rate_limited");
  expect(Number(limited.headers["retry-after"])).toBeGreaterThan(0);
  expectRefusal(await guesser.post("/api/recovery/link", { token: "guess" }), 429, "rate_limited");
  must(200, await guesser.signIn(passkey));
  must(200, await options({ code }));
});
