import { describe, expect, test } from "vitest";
import { allRows, begin, deviceWithPasskey, outcomes, passwordWorks, storedAndLogged } from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Passkey } from "../../support/authenticator.ts";
import { Client, must, PASSWORD, signUp, signUpWithPassword, uniqueName } from "../../support/client.ts";

const server = useServer();
const options = (username) => new Client(server).post("/api/signup/options", { username });
const withPassword = (username, password = PASSWORD) =>
  new Client(server).post("/api/signup/password", { username, password });

describe("with a passkey", () => {
  test("a name and one prompt make the account and sign in, and the first visitor gets no role", async () => {
    const { client, passkey, finish } = await begin(server, "/api/signup", { username: "  Ada " });
    const { json } = await finish();
    expect(json).toEqual({ redirectUrl: "/", authenticated: true, accountId: expect.any(String) });
    const me = { id: json.accountId, username: "Ada", displayName: "Ada", roles: [] };
    expect(await client.me()).toEqual(me);
    expect(await (await deviceWithPasskey(server, passkey)).me()).toEqual(me);
    expect((await client.post("/webauthn/register/options")).json.user.id).toBe(passkey.userHandle);
  });

  test("an abandoned prompt leaves nothing and holds no name", async () => {
    const before = await allRows(server);
    const { client } = await begin(server, "/api/signup", { username: "undecided" });
    expect(await client.me()).toBeNull();
    expect(await allRows(server)).toEqual(before);
    await signUp(server, { username: "undecided" });
  });

  test("a failure at the last write takes the account back too", async () => {
    const { passkey } = await signUp(server);
    const before = await allRows(server);
    const { client, finish } = await begin(server, "/api/signup", { username: "copycat" }, passkey);
    expectRefusal(await finish(), 400, "credential_exists");
    expect(await client.me()).toBeNull();
    expect(await allRows(server)).toEqual(before);
  });

  test("an answer that does not verify leaves nothing", async () => {
    const before = await allRows(server);
    const changes = { path: "/api/signup", optionsBody: { username: "absent" }, flags: { up: false } };
    expectRefusal(await new Client(server).register(new Passkey(), changes), 400, "user_not_present");
    expect(await allRows(server)).toEqual(before);
  });

  test("of two interleaved sign-ups for one name, the first to finish wins", async () => {
    const slow = await begin(server, "/api/signup", { username: "Grace" });
    must(200, await (await begin(server, "/api/signup", { username: "grace" })).finish());
    const before = await allRows(server);
    expectRefusal(await slow.finish(), 409, "username_taken");
    expect(await allRows(server)).toEqual(before);
  });

  test("of many at once, by passkey and by password, one wins", async () => {
    const username = uniqueName();
    const begun = await Promise.all(Array.from({ length: 6 }, () => begin(server, "/api/signup", { username })));
    const before = await server.count("Session");
    const answers = await Promise.all([
      withPassword(username),
      withPassword(username),
      ...begun.map(({ finish }) => finish()),
    ]);
    expect(outcomes(answers)).toEqual(["200", ...Array(7).fill("username_taken")]);
    expect(await server.count("Session")).toBe(before + 1);
    for (const table of ["Credential", "UserEntity", "Activity"]) {
      expect(await server.count(table, '"accountId" NOT IN (SELECT "id" FROM "Account")')).toBe(0);
    }
  });

  test("the answer works once, and only in the browser that asked", async () => {
    const { body, finish } = await begin(server, "/api/signup", { username: uniqueName() });
    expectRefusal(await new Client(server).post("/api/signup", body), 400, "challenge_unknown");
    must(200, await finish());
    expectRefusal(await finish(), 400, "challenge_unknown");
  });

  test("signing up while signed in ends the earlier session and leaves that account alone", async () => {
    const { client, id } = await signUp(server);
    const earlier = client.copy();
    must(200, await client.register(new Passkey(), { path: "/api/signup", optionsBody: { username: "second" } }));
    expect((await client.me()).username).toBe("second");
    expect(await earlier.me()).toBeNull();
    expect(await server.count("Credential", '"accountId" = ?', id)).toBe(1);
  });
});

describe("with a password", () => {
  test("it makes the account, signs in, and stores only an Argon2id hash", async () => {
    const { client, username, id } = await signUpWithPassword(server);
    expect(await client.me()).toMatchObject({ id, username, roles: [] });
    expect(await passwordWorks(server, username.toUpperCase(), PASSWORD)).toBe(true);
    expect(await server.count("Account", `"id" = ? AND "passwordHash" LIKE '$argon2id$%'`, id)).toBe(1);
    expect(await storedAndLogged(server)).not.toContain(PASSWORD);
  });

  test.each([
    ["brief", "password_too_short"],
    ["\uFDFA", "password_too_short"],
    ["passwordpassword", "password_too_common"],
    [`${PASSWORD}\0`, "password_invalid"],
    [null, "malformed_request"],
  ])("%j is refused as %s and leaves nothing", async (password, code) => {
    const before = await allRows(server);
    expectRefusal(await withPassword("hopeful", password), 400, code);
    expect(await allRows(server)).toEqual(before);
  });
});

describe("names", () => {
  test.each([
    ["Alice", "alice "],
    ["Zoë", "ZOE\u0308"],
    ["Straße", "STRASSE"],
    ["İpek", "ipek"],
    ["Οδυσσέας", "ΟΔΥΣΣΈΑΣ"],
    ["bob", "ｂｏｂ"],
    ["carol", "ca\u200Brol\u200D"],
    ["Mary Ann", "mary\u00A0 ann"],
    ["Dan@Example.com", "dan@example.com"],
  ])("once %j is taken, %j is refused before the prompt", async (username, variant) => {
    expect((await (await signUp(server, { username })).client.me()).username).toBe(username);
    expectRefusal(await options(variant), 409, "username_taken");
    expectRefusal(await withPassword(variant), 409, "username_taken");
  });

  test("the longest name, in four-byte characters, works", async () => {
    const username = "𠮷".repeat(254);
    expect((await (await signUp(server, { username })).client.me()).username).toBe(username);
  });

  test.each([undefined, "", "   ", "\u200B\u200D", "a\0b", "\uD800", "x".repeat(255)])(
    "invalid name %#",
    async (name) => {
      expectRefusal(await options(name), 400, "username_invalid");
      expectRefusal(await withPassword(name), 400, "username_invalid");
    },
  );

  test("a deleted account's name is never given out again, even to a prompt that was already open", async () => {
    const open = await begin(server, "/api/signup", { username: "Departed" });
    must(204, await (await signUp(server, { username: "Departed" })).client.delete("/api/account"));

    expectRefusal(await open.finish(), 409, "username_taken");
    expectRefusal(await options("DEPARTED"), 409, "username_taken");
    expectRefusal(await withPassword("departed"), 409, "username_taken");
    for (const args of [
      ["invite", "departed"],
      ["user", "add", "departed", "--password-stdin"],
    ]) {
      const run = await server.keyturn(args, { input: PASSWORD });
      expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining("(username_taken)") });
    }
    expect(await server.count("Account", `"usernameKey" = 'departed'`)).toBe(0);
  });
});
