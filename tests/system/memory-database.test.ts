import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectRefusal, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp, signUpAdministrator, signUpWithPassword } from "../support/client.ts";
import { ADA, ADA_LISTED, configOf } from "../support/forks.ts";
import { startServer } from "../support/server.ts";

const env = { DATABASE_URL: "memory:" };

describe("DATABASE_URL=memory:", () => {
  const server = useServer({ env });

  test("serves an account from sign-up to sign-out, and writes no file", async () => {
    const [{ client, username, id }, passkey] = [await signUpWithPassword(server), new Passkey()];
    must(200, await client.register(passkey, { label: "Work laptop" }));
    expect((await client.get("/webauthn/register")).text).toContain("Work laptop");
    for (const signIn of [() => client.signIn(passkey), () => client.signInWithPassword(username)]) {
      await client.signOut();
      expect(await client.me()).toBeNull();
      await signIn();
      expect(await client.me()).toMatchObject({ id });
    }
    expect(readdirSync(server.folder).sort()).toEqual(["keyturn.config.ts", "package.json"]);
  });

  test("the setup link makes an administrator", async () => {
    const { client } = await signUpAdministrator(server);
    expect((await client.me()).roles).toEqual(["admin"]);
  });

  test("commands that need the store refuse it", async () => {
    const { status, stderr } = await server.keyturn(["user", "list"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^DATABASE_URL="memory:".*SQLite or PostgreSQL/)]);
  });

  test("a restart forgets everything, without telling a device that its passkey was deleted", async () => {
    const { client, passkey } = await signUp(server);
    await server.restart();
    expect(await client.me()).toBeNull();
    expectRefusal(await new Client(server).signIn(passkey), 401, "credential_unknown");
  });
});

test("with listed users, it is the whole of Spring's in-memory set-up", async () => {
  await using server = await startServer({ env, config: configOf(ADA_LISTED) });
  const [client, visitor, passkey] = [new Client(server), new Client(server), new Passkey()];
  await client.signInWithPassword("ada");
  must(200, await client.register(passkey));
  must(200, await visitor.signIn(passkey));
  expect(await visitor.me()).toEqual(ADA);
});
