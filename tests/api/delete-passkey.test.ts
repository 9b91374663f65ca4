import { expect, test } from "vitest";
import { expectRefusal, lastingRows, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";

const server = useServer();

test("a deleted passkey is no longer listed and no longer signs in, and the other one does", async () => {
  const { client, passkey } = await signUp(server);
  const spare = new Passkey();
  must(200, await client.register(spare));
  const elsewhere = new Client(server);
  const begun = await elsewhere.assertion(spare);

  expect(await client.delete(`/webauthn/register/${spare.id}`)).toMatchObject({ status: 204, text: "" });
  const { allowCredentials } = (await client.post("/webauthn/authenticate/options")).json;
  expect(allowCredentials.map(({ id }) => id)).toEqual([passkey.id]);
  expectRefusal(await elsewhere.post("/login/webauthn", begun), 401, "credential_deleted");
  must(200, await elsewhere.signIn(passkey));
});

test("another's passkey and an unknown id get the same 403, and nothing changes", async () => {
  const [ada, bob] = [await signUp(server), await signUp(server)];
  must(200, await bob.client.register(new Passkey()));
  const before = await lastingRows(server);
  const texts = new Set();
  for (const id of [bob.passkey.id, new Passkey().id, "%25", "a%20b", "%F0%9F%94%91", "=", "A".repeat(5000)]) {
    const answer = await ada.client.delete(`/webauthn/register/${id}`);
    expectRefusal(answer, 403, "forbidden");
    texts.add(answer.text);
  }
  expect(texts.size).toBe(1);
  expect(await lastingRows(server)).toEqual(before);
});

test("deleting is refused when signed out", async () => {
  const { passkey } = await signUp(server);
  expectRefusal(await new Client(server).delete(`/webauthn/register/${passkey.id}`), 401, "unauthenticated");
});
