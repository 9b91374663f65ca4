import { expect, test } from "vitest";
import {
  begin,
  command,
  deviceWithPassword,
  invite,
  passwordWorks,
  personalData,
  recoveryCodes,
  recoveryToken,
  signUpWithBoth,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Client, must, PASSWORD, signUp } from "../../support/client.ts";
import { Server } from "../../support/server.ts";

const server = useServer();
const user = (...args) => command(server, "user", ...args);
const failure = (text) => ({ status: 1, stdout: "", stderr: expect.stringContaining(text) });

test("add makes a user or an administrator, and list shows them in order", async () => {
  const add = (...args) => server.keyturn(["user", "add", ...args, "--password-stdin"], { input: PASSWORD });
  expect(await add("Zoë Ng", "--admin")).toEqual({
    status: 0,
    stdout: "Added Zoë Ng as an administrator.\n",
    stderr: "",
  });
  expect(await add("ada@example.com")).toEqual({ status: 0, stdout: "Added ada@example.com.\n", stderr: "" });
  expect(await add("ADA@example.com")).toEqual(failure("(username_taken)"));
  const zoe = await (await deviceWithPassword(server, "zoë ng")).me();
  await user("disable", "ada@example.com");

  const date = expect.stringMatching(/^\d{4}-.*Z$/);
  expect(
    (await user("list"))
      .trimEnd()
      .split("\n")
      .map((line) => line.split("\t")),
  ).toEqual([
    ["USERNAME", "STATE", "ROLES", "CREATED", "ID"],
    ["ada@example.com", "disabled", "-", date, expect.any(String)],
    ["Zoë Ng", "enabled", "admin", date, zoe.id],
  ]);
});

test("disable shuts every way in from the next request, and enable revives no session or link", async () => {
  const { client, passkey, username } = await signUpWithBoth(server);
  const [code] = await recoveryCodes(client);
  const token = await recoveryToken(server, username);
  const recovering = await begin(server, "/api/recovery", { code });
  const visitor = new Client(server);

  expect(await user("disable", username.toUpperCase())).toBe(`Disabled ${username}.\n`);
  expect(await client.me()).toBeNull();
  expect((await client.copy().get("/account")).headers.location).toMatch(/^\/login/);
  expectRefusal(await visitor.signIn(passkey), 401, "account_disabled");
  expect((await visitor.signInWithPassword(username)).headers.location).toBe("/login?error");
  expectRefusal(await visitor.post("/api/recovery/options", { code }), 400, "account_disabled");
  expectRefusal(await recovering.finish(), 400, "account_disabled");
  expectRefusal(await visitor.post("/api/signup/options", { username }), 409, "username_taken");
  expect(await server.keyturn(["user", "recover", username])).toEqual(failure("(account_disabled)"));

  expect(await user("enable", username)).toBe(`Enabled ${username}.\n`);
  expect(await client.me()).toBeNull();
  expectRefusal(await visitor.post("/api/recovery/options", { token }), 400, "link_invalid");
  must(200, await visitor.post("/api/recovery/options", { code }));
  must(200, await visitor.signIn(passkey));

  await user("enable", username);
  const events = (await personalData(visitor)).activity.map(({ event }) => event);
  expect(events.slice(0, 3)).toEqual(["signed_in_with_passkey", "account_enabled", "account_disabled"]);
});

test("delete signs the user out and removes them", async () => {
  const { client, passkey, username } = await signUp(server);
  expect(await user("delete", username)).toBe(`Deleted ${username}.\n`);
  expect(await client.me()).toBeNull();
  expectRefusal(await client.signIn(passkey), 401, "credential_deleted");
  expect(await server.keyturn(["user", "delete", username])).toEqual(failure("There is no user named"));
});

test("roles prints, adds and removes, in force from the next request", async () => {
  const { client, username } = await signUp(server);
  expect(await user("roles", username)).toBe("");
  expect(await user("roles", username, "--add", " Wiki:Edit ", "ops", "--add", "OPS")).toBe("ops\nwiki:edit\n");
  expect((await client.me()).roles).toEqual(["ops", "wiki:edit"]);
  expect(await user("roles", username, "--remove", "Ops", "never-held", "--add", "billing")).toBe(
    "billing\nwiki:edit\n",
  );
  expect(await server.keyturn(["user", "roles", username, "--add", "fine", "a,b"])).toEqual(failure("(role_invalid)"));
  expect(await user("roles", username, "--add", "billing")).toBe("billing\nwiki:edit\n");

  const changes = (await personalData(client)).activity.filter(({ event }) => event === "roles_changed");
  expect(changes).toMatchObject([{ detail: "billing, wiki:edit", actor: "keyturn" }, { detail: "ops, wiki:edit" }]);
});

test("roles added at once are all kept, up to 32", async () => {
  const { client, username } = await signUp(server);
  const sixteen = (stem) => Array.from({ length: 16 }, (_, index) => `${stem}${index}`);
  await Promise.all(["a", "b"].map((stem) => user("roles", username, "--add", ...sixteen(stem))));
  expect(await server.keyturn(["user", "roles", username, "--add", "more"])).toEqual(failure("(role_invalid)"));
  expect((await client.me()).roles).toEqual([...sixteen("a"), ...sixteen("b")].sort());
});

test("the commands work before any server has run, and the first start honours what they did", async () => {
  await using fresh = await Server.prepare();
  const added = await fresh.keyturn(["user", "add", "ada", "--admin", "--password-stdin"], { input: PASSWORD });
  expect(added).toMatchObject({ status: 0, stdout: "Added ada as an administrator.\n" });
  const [invitation, token] = [await invite(fresh, "grace"), await recoveryToken(fresh, "ada")];

  await fresh.start();
  expect(fresh.setupLink).toBeUndefined();
  expect(await passwordWorks(fresh, "ada", PASSWORD)).toBe(true);
  must(200, await (await begin(fresh, "/api/recovery", { token })).finish());
  await signUp(fresh, { token: invitation });
});
