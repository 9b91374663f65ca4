import { beforeAll, describe, expect, test } from "vitest";
import { expectRedirect, expectRefusal, lastingRows, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp, signUpWithPassword } from "../support/client.ts";

const server = useServer();
const tryToken = (client, csrf) => client.post("/webauthn/authenticate/options", undefined, { csrf });

test("GET /csrf names the header and the field, and gives the same token until it is replaced", async () => {
  const client = new Client(server);
  const { json } = must(200, await client.get("/csrf"));
  expect(json).toStrictEqual({ token: expect.any(String), headerName: "X-CSRF-TOKEN", parameterName: "_csrf" });
  expect((await client.get("/csrf")).json).toEqual(json);
});

test.each(["/login", "/logout"])(
  "a first visit to %s has a working token in its meta tag and its form",
  async (path) => {
    const client = new Client(server);
    const { text } = must(200, await client.get(path));
    const [, inMeta] = text.match(/<meta name="_csrf" content="([^"]+)"/);
    expect(text.match(/<input[^>]*name="_csrf"[^>]*>/)[0]).toContain(`value="${inMeta}"`);
    must(200, await tryToken(client, inMeta));
  },
);

describe.each([
  ["POST", "/webauthn/register/options"],
  ["POST", "/webauthn/register"],
  ["POST", "/api/register"],
  ["DELETE", "/webauthn/register/ID"],
  ["PATCH", "/webauthn/register/ID"],
  ["POST", "/webauthn/authenticate/options"],
  ["POST", "/login/webauthn"],
  ["POST", "/login"],
  ["POST", "/api/login"],
  ["POST", "/logout"],
  ["POST", "/api/logout"],
])("%s %s", (method, pattern) => {
  let account;
  let path;
  beforeAll(async () => {
    account = await signUp(server);
    path = pattern.replace("ID", account.passkey.id);
  });

  test("refuses a missing, made-up or other browser's token, and changes nothing", async () => {
    const before = await lastingRows(server);
    for (const csrf of [null, "made-up", await new Client(server).csrfToken()]) {
      for (const content of [{ json: { label: "x" } }, { form: {} }]) {
        const answer = await account.client.send(method, path, { csrf, ...content });
        expectRefusal(answer, 403, "csrf_invalid");
        expect(answer.headers["set-cookie"]).toBeUndefined();
      }
    }
    expect(await lastingRows(server)).toEqual(before);
  });

  test("answers 403 before it looks at the session or the body", async () => {
    const csrf = await account.client.csrfToken();
    for (const body of ["{", "x".repeat(70_000)]) {
      expectRefusal(await new Client(server).send(method, path, { csrf, body }), 403, "csrf_invalid");
    }
  });
});

test("a form may carry the token in the header, or as a multipart field", async () => {
  const client = new Client(server);
  const token = await client.csrfToken();
  const inHeader = { form: {}, csrf: null, headers: { "x-csrf-token": token } };
  expectRedirect(await client.send("POST", "/logout", inHeader), "/login?logout");

  const body = `--form-boundary\r\nContent-Disposition: form-data; name="_csrf"\r\n\r\n${await client.csrfToken()}\r\n--form-boundary--\r\n`;
  const headers = { "content-type": "multipart/form-data; boundary=form-boundary" };
  expectRedirect(await client.send("POST", "/logout", { body, headers, csrf: null }), "/login?logout");
});

test("a token in the query, where logs would keep it, does not count", async () => {
  const client = new Client(server);
  const answer = await client.send("POST", `/logout?_csrf=${await client.csrfToken()}`, { form: {}, csrf: null });
  expectRefusal(answer, 403, "csrf_invalid");
});

test("each sign-in and sign-out replaces the token", async () => {
  const { client, username } = await signUpWithPassword(server);
  const passkey = new Passkey();
  must(200, await client.register(passkey));
  const steps = [() => client.signOut(), () => client.signInWithPassword(username), () => client.signIn(passkey)];
  for (const step of steps) {
    const old = await client.csrfToken();
    const announced = (await step()).headers["x-csrf-token"];
    expectRefusal(await tryToken(client, old), 403, "csrf_invalid");
    expect((await client.get("/csrf")).json.token).toBe(announced);
    must(200, await tryToken(client, announced));
  }
});

test("nothing else invalidates a token", async () => {
  const { client, id } = await signUp(server);
  const token = await client.csrfToken();
  const passkey = new Passkey();
  must(200, await client.register(passkey));
  must(204, await client.delete(`/webauthn/register/${passkey.id}`));
  must(401, await client.signIn(new Passkey()));
  expectRedirect(await client.signInWithPassword("nobody"), "/login?error");
  for (const path of ["/", "/login", "/logout", "/csrf", "/missing"]) await client.get(path);
  await server.sql('DELETE FROM "Session" WHERE "accountId" = ?', id);
  expect(await client.me()).toBeNull();
  await server.restart();
  must(200, await tryToken(client, token));
});

test("a post from another site, which comes without cookies, is given none", async () => {
  for (const path of ["/login", "/logout", "/", "/signup"]) {
    const answer = await new Client(server).send("POST", path, { form: {}, csrf: null });
    expect(answer.headers["set-cookie"]).toBeUndefined();
  }
});

test("a person whose form was stale is sent back to a page that explains it", async () => {
  const headers = { "sec-fetch-mode": "navigate" };
  const answer = await new Client(server).send("POST", "/login", { form: {}, csrf: "stale", headers });
  expect(answer).toMatchObject({ status: 403, headers: { refresh: "0; url=/login?error=csrf_invalid" } });
});
