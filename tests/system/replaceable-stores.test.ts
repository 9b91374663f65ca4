import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";
import { startServer } from "../support/server.ts";

const configWith = (parts) => `
  import { memoryStore } from "keyturn/lib/store/memory/store.ts";
  const memory = memoryStore();
  export default { ${parts} };`;

/** Goes through both ceremonies, and leaves the options of one of each pending. */
async function useEverything(server) {
  const { client, passkey, id } = await signUp(server);
  const [spare, visitor] = [new Passkey(), new Client(server)];
  must(200, await client.register(spare));
  expect(spare.userHandle).toBe(passkey.userHandle);
  must(200, await visitor.signIn(spare));
  expect(await visitor.me()).toMatchObject({ id });
  must(204, await client.delete(`/webauthn/register/${spare.id}`));
  expectRefusal(await new Client(server).signIn(spare), 401, "credential_deleted");
  await client.registration(new Passkey());
  await client.assertion(passkey);
  return { passkey };
}

/** The repositories that have left nothing in the database. */
async function absentFromDatabase(server) {
  const counts = {
    userEntities: await server.count("UserEntity"),
    credentials: await server.count("Credential"),
    creationOptions: await server.count("PendingOptions", "purpose = 'register'"),
    requestOptions: await server.count("PendingOptions", "purpose = 'authenticate'"),
    accounts: await server.count("Account"),
    sessions: await server.count("Session"),
  };
  return Object.keys(counts).filter((name) => counts[name] === 0);
}

test.each([
  [["userEntities"]],
  [["credentials"]],
  [["creationOptions"]],
  [["requestOptions"]],
  [["userEntities", "credentials", "creationOptions", "requestOptions", "sessions"]],
])("replacing %j moves that data, and no other, out of the database", async (names) => {
  const repositories = names.map((name) => `${name}: memory.${name}`);
  await using server = await startServer({ config: configWith(`repositories: { ${repositories} }`) });
  await useEverything(server);
  expect(await absentFromDatabase(server)).toEqual(names);
});

test("a replaced store serves everything, is closed at the end, and no database is opened", async () => {
  const store = `store: async ({ rpId }) => ({ ...memory, close: async () => console.log("Closed", rpId) })`;
  await using server = await startServer({ config: configWith(store) });
  await useEverything(server);
  await server.stop();
  expect(server.output).toContain("Closed localhost");
  expect(server.output).not.toContain("Applied the migration");
  expect(existsSync(join(server.folder, "data/keyturn.db"))).toBe(false);
});

test("when a replaced repository fails, the store's own part of the change is undone", async () => {
  const config = `
    import { Refusal } from "keyturn/lib/refusal.ts";
    const create = async () => { throw new Refusal("database_unavailable"); };
    ${configWith("repositories: { credentials: { ...memory.credentials, create } }")}`;
  await using server = await startServer({ config });
  const signup = { path: "/api/signup", optionsBody: { username: "ada" } };
  expectRefusal(await new Client(server).register(new Passkey(), signup), 503, "database_unavailable");
  expect([await server.count("Account"), await server.count("UserEntity")]).toEqual([0, 0]);
});
