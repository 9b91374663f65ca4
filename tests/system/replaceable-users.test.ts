import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { hashSync } from "@node-rs/argon2";
import { describe, expect, test } from "vitest";
import { expectRefusal, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, PASSWORD, tokenOf } from "../support/client.ts";
import { ADA, configOf } from "../support/forks.ts";
import { Server, startServer } from "../support/server.ts";

async function signedInWithNewPasskey(server, username) {
  const [client, passkey] = [new Client(server), new Passkey()];
  expect((await client.signInWithPassword(username)).headers.location).toBe("/");
  must(200, await client.register(passkey));
  return { client, passkey };
}

describe("a list of users", () => {
  const server = useServer({
    env: { ADA_PASSWORD: PASSWORD },
    config: configOf(`users: userList([
      { ...${JSON.stringify(ADA)}, password: process.env.ADA_PASSWORD },
      { id: "2", username: "bob", passwordHash: "${hashSync("bob's own password")}" },
      { id: "3", username: "carol" },
      { id: "4", username: "dave", password: "${PASSWORD}", enabled: false },
    ])`),
  });

  test("a listed user signs in with a password, then with a passkey, and has the listed roles", async () => {
    const { client, passkey } = await signedInWithNewPasskey(server, " ADA ");
    for (const path of ["/", "/account", "/webauthn/register"]) must(200, await client.get(path));
    const visitor = new Client(server);
    must(200, await visitor.signIn(passkey));
    expect(await visitor.me()).toEqual(ADA);
    expect(await server.count("Account")).toBe(0);
  });

  test("a password can be given as a hash", async () => {
    const bob = new Client(server);
    await bob.signInWithPassword("bob", "bob's own password");
    expect(await bob.me()).toEqual({ id: "2", username: "bob", displayName: "bob", roles: [] });
  });

  test.each(["bob", "carol", "dave", "nobody"])("%s does not get in with Ada's password", async (name) => {
    const visitor = new Client(server);
    expect((await visitor.signInWithPassword(name)).headers.location).toBe("/login?error");
    expect(await visitor.me()).toBeNull();
  });

  test("a user without a password gets a first passkey through a recovery link", async () => {
    const token = tokenOf((await server.keyturn(["user", "recover", "carol"])).stdout);
    const carol = new Client(server);
    must(200, await carol.register(new Passkey(), { path: "/api/recovery", optionsBody: { token } }));
    expect(await carol.me()).toMatchObject({ id: "3" });
  });

  test("sign-up, the setup link and changes to accounts are off", async () => {
    const { client } = await signedInWithNewPasskey(server, "ada");
    expect(server.setupLink).toBeUndefined();
    expect((await new Client(server).get("/login")).text).not.toContain('href="/signup"');
    expectRefusal(await client.post("/api/signup/options", { username: "eve" }), 403, "managed_elsewhere");
    expectRefusal(await client.delete("/api/account/password"), 403, "managed_elsewhere");
    const { status, stderr } = await server.keyturn(["user", "disable", "bob"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("managed_elsewhere")]);
  });
});

test("a fork's own directory is asked on every request, and passkeys follow the id, not the name", async () => {
  const config = `
    import { readFileSync } from "node:fs";
    const find = async (matches) => JSON.parse(readFileSync("users.json", "utf8")).find(matches) ?? null;
    const findByUsername = (name) => find((user) => user.username === name);
    export default {
      users: {
        findById: (id) => find((user) => user.id === id),
        findByUsername,
        checkPassword: async (name, password) => (password === "${PASSWORD}" ? findByUsername(name) : null),
      },
    };`;
  await using server = await Server.prepare({ config });
  const setUsers = (...changes) => {
    const users = changes.map((change) => ({ ...ADA, enabled: true, hasPassword: true, ...change }));
    writeFileSync(join(server.folder, "users.json"), JSON.stringify(users));
  };
  setUsers({});
  const { client, passkey } = await signedInWithNewPasskey(await server.start(), "Ada");

  setUsers({ id: "another" }, { username: "Countess", roles: [] });
  must(200, await client.signIn(passkey));
  expect(await client.me()).toEqual({ ...ADA, username: "Countess", roles: [] });

  setUsers({ enabled: false });
  expect(await client.me()).toBeNull();
  expectRefusal(await client.signIn(passkey), 401, "account_disabled");

  setUsers({ id: "another" });
  expect(await client.me()).toBeNull();
  expectRefusal(await client.signIn(passkey), 401, "credential_unknown");
});

test("a password whose variable is not set stops start-up", async () => {
  const config = configOf('users: userList([{ id: "1", username: "ada", password: process.env.ADA_PASSWORD }])');
  await expect(startServer({ config })).rejects.toThrow(/the user "ada" has an empty password[^\n]*\n$/);
});
