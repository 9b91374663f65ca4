import { expect, test } from "vitest";
import { useServer } from "../support/api.ts";
import { ED25519, ES256, Passkey, RS256 } from "../support/authenticator.ts";
import { Client, PASSWORD, signUp } from "../support/client.ts";
import { SpringDatabase } from "../support/spring.ts";
import { ENCODERS } from "../support/spring-hashes.ts";
import { passkeyOwner, passwordOwner, succeed } from "../support/transfer.ts";

const server = useServer({ env: { RATE_LIMIT: "off" } });

async function hashOf(username) {
  const [account] = await server.sql('SELECT "passwordHash" FROM "Account" WHERE username = ?', username);
  return account.passwordHash;
}

test("entities of one name become one account, and all their passkeys sign in", async () => {
  const spring = await SpringDatabase.create();
  await spring.addUser("Ada", { authorities: ["ROLE_ADMIN", "ROLE_USER", "SCOPE_reports:read"] });
  const passkeys = [];
  for (const algorithm of [ES256, RS256, ED25519]) {
    const handle = await spring.addEntity("Ada", { displayName: algorithm === RS256 ? "Ada Løvelace" : null });
    passkeys.push(await spring.addPasskey(handle, { passkey: new Passkey({ algorithm }) }));
  }

  const { summary, stderr } = await spring.importInto(server);
  expect(summary).toBe("Imported 1 account, 1 password and 3 passkeys. Imported before: 0 accounts. Left out: 0 rows.");
  expect(stderr).not.toContain("Warning");
  const ada = await passwordOwner(server, "ada", PASSWORD);
  expect(ada).toMatchObject({ displayName: "Ada Løvelace", roles: ["admin", "scope_reports:read", "user"] });
  for (const passkey of passkeys) expect(await passkeyOwner(server, passkey)).toEqual(ada);
});

test("counters and disabled users stay in force", async () => {
  const spring = await SpringDatabase.create();
  await spring.addUser("counted");
  const counted = await spring.addPasskey(await spring.addEntity("counted"), { signature_count: 3_000_000_000 });
  const disabled = await spring.addPerson("disabled", { enabled: false });
  const undecided = await spring.addPerson("undecided", { enabled: null });
  await spring.importInto(server);

  expect(await passkeyOwner(server, counted)).toBe("counter_regressed");
  counted.counter = 3_000_000_000;
  expect(await passkeyOwner(server, counted)).toMatchObject({ username: "counted" });
  expect(await passkeyOwner(server, disabled)).toBe("account_disabled");
  expect(await passkeyOwner(server, undecided)).toBe("account_disabled");
  expect(await passwordOwner(server, "disabled", PASSWORD)).toBeNull();
});

test("every kind of hash signs in, and is Argon2id from then on", async () => {
  // Short, and changed by normalising, which Spring does not do.
  const password = "ﬁve²e\u0301";
  const spring = await SpringDatabase.create();
  for (const [name, encode] of Object.entries(ENCODERS)) await spring.addUser(name, { password: encode(password) });
  expect((await spring.importInto(server)).leftOut).toEqual([]);
  expect(await hashOf("noop")).toMatch(/^\$argon2id\$/);

  for (const username of Object.keys(ENCODERS)) {
    expect(await passwordOwner(server, username, "another"), username).toBeNull();
    expect(await passwordOwner(server, username, password)).toMatchObject({ username });
    expect(await hashOf(username), username).toMatch(/^\$argon2id\$v=19\$m=19456,/);
    expect(await passwordOwner(server, username, password)).toMatchObject({ username });
    expect(await passwordOwner(server, username, password.normalize("NFKC"))).toMatchObject({ username });
  }
});

test("first sign-ins at the same moment all succeed", async () => {
  const spring = await SpringDatabase.create();
  await spring.addUser("hasty");
  await spring.importInto(server);
  const users = await Promise.all(Array.from({ length: 4 }, () => passwordOwner(server, "hasty", PASSWORD)));
  expect(users.map((user) => user?.username)).toEqual(Array(4).fill("hasty"));
});

test("a second run adds what is new in Spring, and brings back nothing that was removed", async () => {
  const spring = await SpringDatabase.create();
  const deleted = await spring.addPerson("deleted");
  const suspended = await spring.addPerson("suspended");
  const lost = await spring.addPerson("grace", { authorities: ["ROLE_EDITOR", "ROLE_USER"] });
  const kept = await spring.addPasskey(lost.userHandle);
  await spring.importInto(server);
  expect((await spring.importInto(server)).summary).toBe(
    "Imported 0 accounts, 0 passwords and 0 passkeys. Imported before: 3 accounts. Left out: 0 rows.",
  );

  const grace = new Client(server);
  await grace.signIn(kept);
  expect((await grace.delete(`/webauthn/register/${lost.id}`)).status).toBe(204);
  expect((await grace.delete("/api/account/password")).status).toBe(204);
  await succeed(server, "user", "roles", "grace", "--remove", "editor");
  await succeed(server, "user", "delete", "deleted");
  await succeed(server, "user", "disable", "suspended");
  const added = await spring.addPasskey(await spring.addEntity("grace"));
  const newcomer = await spring.addPerson("newcomer");

  const { summary, leftOut } = await spring.importInto(server);
  expect(summary).toBe("Imported 1 account, 1 password and 2 passkeys. Imported before: 2 accounts. Left out: 6 rows.");
  expect(leftOut).toContain('Left out users "deleted": an account of that name was deleted here.');
  expect(leftOut).toContain(`Left out user_credentials "${lost.id}" of "grace": it was removed here.`);
  expect(await passkeyOwner(server, deleted)).toBe("credential_deleted");
  expect(await passkeyOwner(server, lost)).toBe("credential_deleted");
  expect(await passkeyOwner(server, suspended)).toBe("account_disabled");
  expect(await passwordOwner(server, "grace", PASSWORD)).toBeNull();
  expect(await passkeyOwner(server, added)).toMatchObject({ username: "grace", roles: ["user"] });
  expect(await passkeyOwner(server, newcomer)).toMatchObject({ username: "newcomer" });
  // The stored counter has moved on since the first run, and must not fall back to Spring's.
  kept.counter = 0;
  expect(await passkeyOwner(server, kept)).toBe("counter_regressed");
});

test("nobody is merged into an account that was here, or that came from another Spring site", async () => {
  const local = await signUp(server, { username: "linus" });
  const first = await SpringDatabase.create();
  await first.addPerson("margaret");
  await first.importInto(server);

  const spring = await SpringDatabase.create();
  const namesakes = [
    await spring.addPerson("linus", { authorities: ["ROLE_ADMIN"] }),
    await spring.addPerson("margaret"),
  ];
  await spring.addUser("borrower");
  await spring.addPasskey(await spring.addEntity("borrower"), { credential_id: local.passkey.id });
  namesakes.push(await spring.addPasskey(await spring.addEntity("borrower", { id: local.passkey.userHandle })));

  const { leftOut } = await spring.importInto(server);
  expect(leftOut).toEqual(
    expect.arrayContaining([
      'Left out users "linus": another account here has the name "linus".',
      'Left out users "margaret": another account here has the name "margaret".',
      `Left out user_credentials "${local.passkey.id}" of "borrower": another account here has that passkey.`,
      `Left out user_entities "${local.passkey.userHandle}" of "borrower": another account here has that id.`,
    ]),
  );
  for (const passkey of namesakes) expect(await passkeyOwner(server, passkey)).toBe("credential_unknown");
  expect(await passkeyOwner(server, local.passkey)).toMatchObject({ id: local.id, roles: [] });
  expect(await passwordOwner(server, "linus", PASSWORD)).toBeNull();
});

test("without a users table, everybody with a passkey comes over", async () => {
  const spring = await SpringDatabase.create({ users: false });
  const passkey = await spring.addPasskey(await spring.addEntity("edsger"));
  const idle = await spring.addEntity("idle");
  expect((await spring.importInto(server)).leftOut).toEqual([
    `Left out user_entities "${idle}" of "idle": the name has neither a passkey nor a password.`,
  ]);
  expect(await passkeyOwner(server, passkey)).toMatchObject({ username: "edsger", roles: [] });
});
