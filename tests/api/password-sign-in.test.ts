import { describe, expect, test } from "vitest";
import { expectRedirect, expectRefusal, loggedBy, secondsAgo, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, PASSWORD, signUp, signUpWithPassword, uniqueName } from "../support/client.ts";

const server = useServer();
const attempt = (username, password, headers) => new Client(server, headers).signInWithPassword(username, password);

test.each(["/login", "/api/login"])("the form at %s signs in with the right password only", async (path) => {
  const { username, id } = await signUpWithPassword(server);
  const client = new Client(server);
  expectRedirect(await client.send("POST", path, { form: { username, password: "wrong" } }), "/login?error");
  expect(await client.me()).toBeNull();
  expectRedirect(await client.send("POST", path, { form: { username, password: PASSWORD } }), "/");
  expect((await client.me()).id).toBe(id);
});

test("a password is stored as Argon2id", async () => {
  const { id } = await signUpWithPassword(server);
  const [{ passwordHash }] = await server.sql('SELECT "passwordHash" FROM "Account" WHERE "id" = ?', id);
  expect(passwordHash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
});

test("every failure looks the same from outside, and only the log tells them apart", async () => {
  const [known, disabled, passwordless] = [
    await signUpWithPassword(server),
    await signUpWithPassword(server),
    await signUp(server),
  ];
  await server.sql('UPDATE "Account" SET "enabled" = false WHERE "id" = ?', disabled.id);
  const failures = [
    [known.username, "wrong", "bad_credentials"],
    [uniqueName(), PASSWORD, "bad_credentials"],
    [passwordless.username, PASSWORD, "bad_credentials"],
    [disabled.username, PASSWORD, "account_disabled"],
    [known.username, "", "bad_credentials"],
    [known.username, `${PASSWORD}\0`, "bad_credentials"],
    [known.username, "x".repeat(1025), "bad_credentials"],
    ["", PASSWORD, "username_invalid"],
    [`${known.username}\0`, PASSWORD, "username_invalid"],
    ["x".repeat(255), PASSWORD, "username_invalid"],
  ];
  const looks = new Set();
  const lines = await loggedBy(server, async () => {
    for (const [username, password] of failures) {
      const answer = await attempt(username, password);
      expectRedirect(answer, "/login?error");
      looks.add(JSON.stringify([{ ...answer.headers, date: null }, answer.text]));
    }
  });
  expect(looks.size).toBe(1);
  expect(lines.map(({ code }) => code)).toEqual(failures.map(([, , code]) => code));
});

test.each([
  ["Ada", [" ada ", "ADA", "\tAda\u00A0", "\u200Eada", "Ａｄａ"]],
  ["José", ["JOSÉ", "Jose\u0301"]],
  ["Straße", ["STRASSE", "straße"]],
  ["Οδυσσεύς", ["ΟΔΥΣΣΕΎΣ"]],
  ["Ada.Lovelace+keys@Example.org", ["ada.lovelace+keys@example.org "]],
  ["山田 太郎", ["山田\u3000太郎"]],
])("%s signs in however the name is typed, and keeps its own spelling", async (username, spellings) => {
  await signUpWithPassword(server, { username });
  for (const typed of spellings) {
    const client = new Client(server);
    expectRedirect(await client.signInWithPassword(typed), "/");
    expect((await client.me()).username).toBe(username);
    expectRefusal(await new Client(server).post("/api/signup/options", { username: typed }), 409, "username_taken");
  }
});

test("a password is compared whole, in its own case, however its accents are composed", async () => {
  const password = "crème brûlée & 100% + más 🔑";
  const { username } = await signUpWithPassword(server, { password });
  expectRedirect(await attempt(username, password.normalize("NFD")), "/");
  for (const wrong of [password.toUpperCase(), password.slice(0, -3)])
    expectRedirect(await attempt(username, wrong), "/login?error");
});

describe("guesses at one name", () => {
  async function exhaust(username) {
    const spellings = [username, username.toUpperCase(), ` ${username}`];
    const answers = await Promise.all(Array.from({ length: 14 }, (_, n) => attempt(spellings[n % 3], `guess ${n}`)));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(10).fill(302), ...Array(4).fill(429)]);
  }

  test("stop at ten, also in parallel, and never block the passkey or another account", async () => {
    const { client, username, id } = await signUpWithPassword(server);
    const passkey = new Passkey();
    must(200, await client.register(passkey));
    await exhaust(username);

    for (const path of ["/login", "/api/login"]) {
      const answer = await new Client(server).send("POST", path, { form: { username, password: PASSWORD } });
      expectRefusal(answer, 429, "too_many_guesses");
      expect(Number(answer.headers["retry-after"])).toBeGreaterThan(600);
    }
    must(200, await new Client(server).signIn(passkey));
    expect((await client.me()).id).toBe(id);
    expectRedirect(await attempt((await signUpWithPassword(server)).username), "/");

    await server.sql('UPDATE "Attempt" SET "expiresAt" = ?', secondsAgo(1));
    expectRedirect(await attempt(username), "/");
  });

  test("stop alike for a name that nobody has", () => exhaust(uniqueName()));

  test("are forgotten at a sign-in with the password", async () => {
    const { username } = await signUpWithPassword(server);
    for (let n = 0; n < 9; n += 1) await attempt(username, "wrong");
    expectRedirect(await attempt(username), "/");
    await exhaust(username);
  });

  test("leave no row once their time is up", async () => {
    await attempt(uniqueName(), "wrong");
    expect(await server.count("Attempt")).toBeGreaterThan(0);
    await server.sql('UPDATE "Attempt" SET "expiresAt" = ?', secondsAgo(1));
    await server.restart();
    expect(await server.count("Attempt")).toBe(0);
  });
});
