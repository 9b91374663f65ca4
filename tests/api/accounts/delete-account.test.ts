import { describe, expect, test } from "vitest";
import {
  addPasskey,
  allRows,
  begin,
  command,
  deviceWithPassword,
  outcomes,
  passwordWorks,
  recoveryCodes,
  recoveryToken,
  sha256,
  signUpWithBoth,
} from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Passkey } from "../../support/authenticator.ts";
import { Client, must, PASSWORD, signUp, signUpWithPassword } from "../../support/client.ts";

const server = useServer();

/** New administrators, who are then the site's only ones. */
async function onlyAdministrators(count) {
  await server.sql(`UPDATE "Account" SET "roles" = ''`);
  const users = await Promise.all(Array.from({ length: count }, () => signUp(server)));
  for (const { id } of users) await server.sql(`UPDATE "Account" SET "roles" = 'admin' WHERE "id" = ?`, id);
  return users;
}

test("all that remains is hashes of the name and the passkey ids, and one entry with no name or address", async () => {
  await signUpWithBoth(server);
  const before = await allRows(server);
  const { client, passkey, username, id } = await signUpWithBoth(server);
  const second = await addPasskey(client);
  const other = await deviceWithPassword(server, username);
  const [code] = await recoveryCodes(client);
  const token = await recoveryToken(server, username);
  const recovering = await begin(server, "/api/recovery", { code });

  must(204, await client.delete("/api/account"));
  expect(client.cookie).not.toContain("session");
  expect(await other.me()).toBeNull();
  expectRefusal(await recovering.finish(), 400, "recovery_code_invalid");
  expectRefusal(await client.post("/api/recovery/options", { token }), 400, "link_invalid");
  expectRefusal(await client.signIn(passkey), 401, "credential_deleted");

  const { Tombstone, Activity, ...rest } = await allRows(server);
  expect({ ...rest, Tombstone: [], Activity: Activity.filter((row) => row.accountId !== id) }).toEqual(before);
  expect(Tombstone.map(({ hash }) => hash).sort()).toEqual([username, passkey.id, second.id].map(sha256).sort());
  expect(Activity.filter((row) => row.accountId === id)).toMatchObject([
    { event: "account_deleted", detail: "", address: "", actor: null },
  ]);
  expect(await passwordWorks(server, username, PASSWORD)).toBe(false);
});

test("requests that race it leave nothing behind", async () => {
  for (let round = 0; round < 6; round++) {
    const { client, username, id } = await signUpWithPassword(server);
    const [code] = await recoveryCodes(client);
    const tab = client.copy();
    await tab.csrfToken();
    const requests = [
      () => tab.register(new Passkey()).catch(() => tab.get("/me")),
      () => tab.post("/webauthn/register/options"),
      () => tab.post("/api/recovery/options", { code }),
      () => tab.post("/api/account/recovery-codes"),
      () => tab.send("PATCH", "/api/account", { json: { displayName: "Late" } }),
      () => new Client(server).signInWithPassword(username),
    ].toSpliced(round, 0, () => client.delete("/api/account"));
    const answers = await Promise.all(requests.map((request) => request()));

    must(204, answers[round]);
    expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
    const left = Object.values(await allRows(server))
      .flat()
      .filter((row) => row.accountId === id);
    expect(left).toMatchObject([{ event: "account_deleted" }]);
  }
});

describe("the last administrator", () => {
  test("cannot go, and a disabled one or a similar role is no replacement", async () => {
    const [ada, disabled, similar] = await onlyAdministrators(3);
    await server.sql('UPDATE "Account" SET "enabled" = FALSE WHERE "id" = ?', disabled.id);
    await server.sql(`UPDATE "Account" SET "roles" = 'admins,wiki-admin' WHERE "id" = ?`, similar.id);

    expectRefusal(await ada.client.delete("/api/account"), 409, "last_administrator");
    for (const args of [
      ["delete", ada.username],
      ["disable", ada.username],
      ["roles", ada.username, "--remove", "admin"],
    ]) {
      const run = await server.keyturn(["user", ...args]);
      expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining("(last_administrator)") });
    }
    expect((await ada.client.me()).roles).toEqual(["admin"]);

    await command(server, "user", "roles", similar.username, "--add", "admin");
    must(204, await ada.client.delete("/api/account"));
  });

  test("stays when all delete themselves at once", async () => {
    for (const count of [2, 2, 2, 5]) {
      const administrators = await onlyAdministrators(count);
      const answers = await Promise.all(administrators.map(({ client }) => client.delete("/api/account")));
      expect(outcomes(answers)).toEqual([...Array(count - 1).fill("204"), "last_administrator"]);
      expect(await server.count("Account", `"roles" = 'admin'`)).toBe(1);
    }
  });
});
