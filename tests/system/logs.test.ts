import { expect, test } from "vitest";
import { loggedBy, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, exchange, PASSWORD, signUp, signUpWithPassword } from "../support/client.ts";
import { SECRET } from "../support/server.ts";

const server = useServer({ env: { SESSION_SECRET: SECRET } });
const common = { time: expect.stringMatching(/^\d{4}-.*Z$/), address: "127.0.0.1" };

test("a registration, a sign-out and each kind of sign-in are one line each", async () => {
  const { client, username, id: accountId } = await signUpWithPassword(server);
  const passkey = new Passkey();
  const lines = await loggedBy(server, async () => {
    await client.register(passkey);
    await client.signOut();
    await client.signIn(passkey);
    await client.signInWithPassword(username);
  });
  const info = { ...common, level: "info", accountId };
  expect(lines).toEqual([
    { ...info, event: "registration", credentialId: passkey.id },
    { ...info, event: "sign_out" },
    { ...info, event: "sign_in", method: "passkey", username, credentialId: passkey.id },
    { ...info, event: "sign_in", method: "password", username },
  ]);
});

test("a refusal is one line, with what was expected and received, and the client is told neither", async () => {
  const { passkey, id: accountId } = await signUp(server);
  const client = new Client(server);
  await client.signIn(passkey, { counter: 9 });
  let answer;
  const lines = await loggedBy(server, async () => {
    answer = await client.signIn(passkey, { origin: "https://evil.example" });
    await client.signIn(passkey, { counter: 3 });
    await client.post("/logout?a=b", {}, { csrf: null });
    await exchange(server.port, "GET", "/%ff");
  });
  const warn = { ...common, level: "warn", event: "refusal", path: "/login/webauthn" };
  expect(lines).toEqual([
    { ...warn, code: "origin_mismatch", expected: [server.origin], received: "https://evil.example" },
    { ...warn, code: "counter_regressed", expected: "above 9", received: 3, accountId },
    { ...warn, code: "csrf_invalid", path: "/logout", received: "no token" },
    { ...warn, code: "malformed_request", path: "/%ff", expected: expect.any(String) },
  ]);
  expect(answer.text).not.toContain("evil.example");
});

test("what a client sends stays one short value in one line", async () => {
  const { passkey } = await signUp(server);
  const forged = '"}\n{"event":"sign_in"}\r\x1b[2J\0 名前';
  const lines = await loggedBy(server, async () => {
    for (const origin of [forged, "x".repeat(30_000)]) await new Client(server).signIn(passkey, { origin });
  });
  expect(lines.map(({ received }) => received)).toEqual([forged, `${"x".repeat(300)}…`]);
});

test("no password, cookie, token or secret is logged, wherever it was put", async () => {
  const { client, username } = await signUpWithPassword(server);
  const secrets = [PASSWORD, SECRET, "a mistyped password", await client.csrfToken()];
  const keepCookies = () => secrets.push(...client.jar.getCookiesSync(server.origin).map(({ value }) => value));
  const lines = await loggedBy(server, async () => {
    keepCookies();
    await client.signInWithPassword(username, "a mistyped password");
    await client.signInWithPassword(PASSWORD, username);
    await client.send("POST", "/login/webauthn", { body: `{"password": ${PASSWORD}}` });
    await client.post("/login/webauthn", { id: PASSWORD, type: PASSWORD });
    await client.get(`/api/missing?token=${secrets[3]}`);
    await new Client(server).post("/logout", {}, { csrf: secrets[3] });
    await client.signInWithPassword(username);
    keepCookies();
  });
  expect(lines).toHaveLength(7);
  for (const secret of secrets) expect(server.output).not.toContain(secret);
});
