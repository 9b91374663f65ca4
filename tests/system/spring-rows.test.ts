import { expect, test } from "vitest";
import { useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { PASSWORD } from "../support/client.ts";
import { SpringDatabase } from "../support/spring.ts";
import { bcrypt } from "../support/spring-hashes.ts";
import { passkeyOwner, passwordOwner } from "../support/transfer.ts";

const server = useServer({ env: { RATE_LIMIT: "off", TZ: "Asia/Tokyo" } });

async function stored({ id }) {
  const [row] = await server.sql('SELECT * FROM "Credential" WHERE id = ?', id);
  return row;
}

test("each row that cannot come over is reported with its reason", async () => {
  const spring = await SpringDatabase.create();
  const orphan = await spring.addPasskey("bm9ib2R5");
  const anonymous = await spring.addPasskey(await spring.addEntity("anonymousUser"));
  const former = await spring.addPasskey(await spring.addEntity("former"));
  await spring.insert("authorities", { username: "former", authority: "ROLE_ADMIN" });
  await spring.addUser("twin");
  await spring.addUser("twin");
  await spring.addUser("bell\u0007\u009b");
  const sound = await spring.addPerson("mixed", { password: "{MD5}5f4dcc3b", authorities: ["ROLE_A,B"] });
  const add = (credential_id, columns) => spring.addPasskey(sound.userHandle, { credential_id, ...columns });
  await add("AAAA", { public_key: Buffer.from("junk") });
  await add("BBBB", { signature_count: -1 });
  await add("CCCC", { public_key_credential_type: "password" });
  await add("not an id");

  const { leftOut, summary } = await spring.importInto(server);
  const signedOut = "that is Spring's name for everyone who is signed out";
  const noUser = "the name has no row in users, so it could not sign in to Spring";
  expect(leftOut.map((line) => line.slice("Left out ".length, -1))).toEqual([
    `user_entities "${anonymous.userHandle}" of "anonymousUser": ${signedOut}`,
    `user_credentials "${anonymous.id}" of "anonymousUser": ${signedOut}`,
    'users "bell\\u0007\\u{9b}": the name is empty, too long or holds control characters',
    `authorities "ROLE_ADMIN" of "former": ${noUser}`,
    `user_entities "${former.userHandle}" of "former": ${noUser}`,
    `user_credentials "${former.id}" of "former": ${noUser}`,
    'users.password "mixed": {MD5} hashes are not supported',
    'authorities "ROLE_A,B" of "mixed": a role has 1 to 64 of the characters a-z 0-9 _ . : -',
    'user_credentials "AAAA" of "mixed": its public key is damaged, too weak or of an unsupported algorithm',
    'user_credentials "BBBB" of "mixed": its signature count is out of range',
    'user_credentials "CCCC" of "mixed": its type is not public-key',
    'user_credentials "not an id" of "mixed": its id is not base64url of 1 to 1023 bytes',
    'users "twin": the name has several rows in users',
    'users "twin": the name has several rows in users',
    `user_credentials "${orphan.id}": it belongs to no user entity or name`,
  ]);
  expect(summary).toBe(
    "Imported 1 account, 0 passwords and 1 passkey. Imported before: 0 accounts. Left out: 15 rows.",
  );
  for (const passkey of [orphan, anonymous, former])
    expect(await passkeyOwner(server, passkey)).toBe("credential_unknown");
  expect(await passkeyOwner(server, sound)).toMatchObject({ username: "mixed", roles: [] });
});

test("names that differ only by case wait until one is renamed", async () => {
  const spring = await SpringDatabase.create();
  const upper = await spring.addPerson("Kim");
  const lower = await spring.addPerson("kim");
  const { leftOut } = await spring.importInto(server);
  expect(leftOut).toHaveLength(6);
  expect(leftOut).toContain('Left out users "Kim": here it would be the same name as "kim". Rename one in Spring.');
  expect(await passkeyOwner(server, upper)).toBe("credential_unknown");

  await spring.sql("UPDATE users SET username = 'kim2' WHERE username = 'Kim'");
  await spring.sql("UPDATE user_entities SET name = 'kim2' WHERE name = 'Kim'");
  await spring.importInto(server);
  expect(await passkeyOwner(server, upper)).toMatchObject({ username: "kim2" });
  expect(await passkeyOwner(server, lower)).toMatchObject({ username: "kim" });

  const latecomer = await spring.addPerson("KIM");
  expect((await spring.importInto(server)).leftOut).toContain(
    'Left out users "KIM": another account here has the name "kim".',
  );
  expect(await passkeyOwner(server, latecomer)).toBe("credential_unknown");
});

test("authorities that Spring tells apart never become one role", async () => {
  const spring = await SpringDatabase.create();
  const editor = await spring.addPerson("editor", { authorities: ["ROLE_EDITOR"] });
  const pretender = await spring.addPerson("pretender", { authorities: ["ADMIN", "ROLE_admin", "EDITOR", "READ"] });
  const { leftOut } = await spring.importInto(server);
  expect(leftOut).toHaveLength(3);
  expect(leftOut).toContain(
    'Left out authorities "ADMIN" of "pretender": it would become the role admin, as "ROLE_ADMIN" does.',
  );
  expect((await passkeyOwner(server, editor)).roles).toEqual(["editor"]);
  expect((await passkeyOwner(server, pretender)).roles).toEqual(["read"]);
});

test("a passkey keeps its details, and works with every nullable column empty", async () => {
  const spring = await SpringDatabase.create();
  await spring.addUser("details");
  const handle = await spring.addEntity("details");
  const synced = new Passkey({ aaguid: Buffer.alloc(16, 0xab), id: Buffer.alloc(1023, 7), flags: { be: true } });
  await spring.addPasskey(handle, { passkey: synced, backup_eligible: false, label: `a\n${"🔑".repeat(990)}` });
  const nullable = ["signature_count", "uv_initialized", "authenticator_transports", "public_key_credential_type"];
  nullable.push("attestation_object", "attestation_client_data_json", "created", "last_used");
  const bare = await spring.addPasskey(handle, {
    ...Object.fromEntries(nullable.map((name) => [name, null])),
    label: "",
  });

  const { stdout, stderr, leftOut } = await spring.importInto(server);
  expect(leftOut).toEqual([]);
  expect(stdout).toContain("is cut to 200 characters");
  expect(stderr).toContain("the RP ID of 1 passkey is unknown");
  expect(await stored(synced)).toMatchObject({
    userHandle: handle,
    aaguid: "abababab-abab-abab-abab-abababababab",
    transports: '["internal","hybrid"]',
    userVerified: 1,
    backupEligible: 0,
    backupEligibleAtFirst: 1,
    label: `a ${"🔑".repeat(198)}`,
    createdAt: "2024-01-15T12:00:00.000+00:00",
    lastUsedAt: "2024-07-15T12:00:00.123+00:00",
  });
  expect(await stored(bare)).toMatchObject({ signCount: 0, userVerified: 0, transports: "[]", lastUsedAt: null });
  for (const passkey of [synced, bare])
    expect(await passkeyOwner(server, passkey)).toMatchObject({ username: "details" });
});

test("--time-zone reads Spring's times in that zone, with its summer time", async () => {
  const spring = await SpringDatabase.create();
  const passkey = await spring.addPerson("berliner");
  await spring.importInto(server, "--time-zone", "Europe/Berlin");
  expect(await stored(passkey)).toMatchObject({
    createdAt: "2024-01-15T11:00:00.000+00:00",
    lastUsedAt: "2024-07-15T10:00:00.123+00:00",
  });
});

test("passkeys of another RP ID come over with a warning that names it", async () => {
  const spring = await SpringDatabase.create({ users: false });
  const handle = await spring.addEntity("elsewhere");
  const passkey = await spring.addPasskey(handle, { rpId: "example.com", origin: "https://login.example.com" });
  await spring.addPasskey(handle, { rpId: "example.org", attestation_client_data_json: null });
  const { stderr } = await spring.importInto(server);
  expect(stderr).toContain(
    "1 passkey made for the RP ID example.com cannot sign in while this site's RP ID is localhost",
  );
  expect(stderr).toContain("1 passkey made for another RP ID");
  expect(await stored(passkey)).toBeDefined();
});

test("a run on a copy of the database knows the same people, and reports what changed in Spring", async () => {
  const password = bcrypt(PASSWORD);
  const rehearsal = await SpringDatabase.create();
  await rehearsal.addUser("by-hash", { password });
  const { userHandle } = await rehearsal.addPerson("by-handle");
  const leaver = await rehearsal.addPerson("leaver");
  await rehearsal.importInto(server);

  const live = await SpringDatabase.create();
  const first = await live.addPerson("by-hash", { password });
  await live.addUser("by-handle", { password: bcrypt("changed") });
  const second = await live.addPasskey(await live.addEntity("by-handle", { id: userHandle }));
  await live.addUser("leaver", { enabled: false });
  await live.addEntity("leaver", { id: leaver.userHandle });

  const { leftOut } = await live.importInto(server);
  expect(leftOut.slice(0, 2)).toEqual([
    'Left out users.password "by-handle": it was changed in Spring after the account was imported.',
    'Left out users "leaver": the user is disabled in Spring but not here: see "keyturn user disable".',
  ]);
  expect(await passkeyOwner(server, first)).toMatchObject({ username: "by-hash" });
  expect(await passkeyOwner(server, second)).toEqual(await passwordOwner(server, "by-handle", PASSWORD));
});

test("a password in no known format is never printed or kept, and its owner is pointed out", async () => {
  const spring = await SpringDatabase.create();
  await spring.addUser("plain", { password: "{hunter2}hunter2" });
  const { stdout, stderr } = await spring.importInto(server);
  expect(stdout + stderr).not.toContain("hunter2");
  expect(stdout).toContain('Note on "plain": the account has no way to sign in');
  expect(await server.count("Account", `username = 'plain' AND "passwordHash" IS NULL`)).toBe(1);
});
