import { expect, test } from "vitest";
import {
  begin,
  command,
  invite,
  NEW_PASSWORD,
  passwordWorks,
  putPassword,
  signUpWithBoth,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Client, must, PASSWORD, signUp, signUpAdministrator, tokenOf, uniqueName } from "../../support/client.ts";
import { startServer } from "../../support/server.ts";

// Each test restarts the server with the settings that it is about.
const server = useServer();
const restart = (settings) => server.restart({ SIGNUP: "open", PASSWORDS: "on", ...settings });
const post = (path, body) => new Client(server).post(path, { username: uniqueName(), password: PASSWORD, ...body });
const linksToSignup = async () => (await new Client(server).get("/login")).text.includes('href="/signup"');

test("SIGNUP=invite admits only with an invitation, even where the prompt was already open", async () => {
  expect(await linksToSignup()).toBe(true);
  const open = await begin(server, "/api/signup", { username: uniqueName() });
  await restart({ SIGNUP: "invite" });

  expect(await linksToSignup()).toBe(false);
  expectRefusal(await open.finish(), 403, "signup_closed");
  for (const path of ["/api/signup/options", "/api/signup/password"]) {
    for (const token of [undefined, null, ""]) expectRefusal(await post(path, { token }), 403, "signup_closed");
    expectRefusal(await post(path, { token: "made-up" }), 400, "link_invalid");
  }
  const { username } = await signUp(server, { token: await invite(server) });
  // Without an invitation nobody learns which names exist.
  expectRefusal(await post("/api/signup/options", { username }), 403, "signup_closed");
});

test("SIGNUP=closed refuses invitations too, but not the setup link or the command", async () => {
  const token = await invite(server);
  await restart({ SIGNUP: "closed" });

  expect(await linksToSignup()).toBe(false);
  for (const path of ["/api/signup/options", "/api/signup/password"]) {
    expectRefusal(await post(path), 403, "signup_closed");
    expectRefusal(await post(path, { token }), 403, "signup_closed");
  }
  expect(await server.keyturn(["invite"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("SIGNUP"),
  });
  expect((await (await signUpAdministrator(server)).client.me()).roles).toEqual(["admin"]);
  expect((await server.keyturn(["user", "add", "ada", "--password-stdin"], { input: PASSWORD })).status).toBe(0);
});

test("PASSWORDS=off turns every use of a password off, and a stored one is no way in", async () => {
  await restart();
  const { client, username, passkey } = await signUpWithBoth(server);
  await restart({ PASSWORDS: "off" });

  expectRefusal(await post("/api/signup/password"), 403, "passwords_off");
  expect(await passwordWorks(server, username, PASSWORD)).toBe(false);
  expectRefusal(await client.post("/api/account/confirm", { password: PASSWORD }), 403, "passwords_off");
  expectRefusal(await putPassword(client, NEW_PASSWORD), 403, "passwords_off");
  expectRefusal(await client.get("/.well-known/change-password"), 404, "not_found");
  expectRefusal(await client.delete(`/webauthn/register/${passkey.id}`), 409, "last_sign_in_method");
  must(204, await client.delete("/api/account/password"));
  await signUp(server);

  const piped = await server.keyturn(["user", "add", "grace", "--password-stdin"], { input: PASSWORD });
  expect(piped).toMatchObject({ status: 1, stderr: expect.stringContaining("(passwords_off)") });
  const link = (await command(server, "user", "add", "grace")).trim().split("\n").at(-1);
  const grace = await begin(server, "/api/recovery", { token: tokenOf(link) });
  must(200, await grace.finish());
  expect((await grace.client.me()).username).toBe("grace");
});

test("off localhost, sign-up is by invitation unless the operator says otherwise", async () => {
  await using elsewhere = await startServer({ env: { APP_URL: "https://login.example.com" } });
  expectRefusal(await new Client(elsewhere).post("/api/signup/options", { username: "ada" }), 403, "signup_closed");
  expect(await command(elsewhere, "invite")).toMatch(/^https:\/\/login\.example\.com\/signup#[\w-]{43}\n$/);
});
