import { beforeAll, describe, expect, test } from "vitest";
import { expectRedirect, expectRefusal, storedPasskey, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, rawExchange, signUp, signUpWithPassword } from "../support/client.ts";

const server = useServer();
const BODY_LIMIT = 64 * 1024;
let account;
beforeAll(async () => {
  account = await signUp(server);
});

describe("a body", () => {
  async function head(client, path, framing, type = "application/json") {
    const token = await client.csrfToken();
    const csrf = type === "application/json" ? `X-CSRF-TOKEN: ${token}\r\n` : "";
    return `POST ${path} HTTP/1.1\r\nHost: localhost\r\nCookie: ${client.cookie}\r\n${csrf}Content-Type: ${type}\r\n${framing}\r\n\r\n`;
  }
  const chunk = (text) => `${text.length.toString(16)}\r\n${text}\r\n`;

  test("of exactly 64 KiB is read, and one byte more is refused without spending the challenge", async () => {
    const client = new Client(server);
    const json = JSON.stringify(await client.assertion(account.passkey));
    const send = (length) => client.send("POST", "/login/webauthn", { body: json.padEnd(length) });
    expectRefusal(await send(BODY_LIMIT + 1), 413, "body_too_large");
    must(200, await send(BODY_LIMIT));
  });

  test("past the limit is refused at a page too", async () => {
    const answer = await new Client(server).send("POST", "/signup", { body: "x".repeat(BODY_LIMIT + 1) });
    expectRefusal(answer, 413, "body_too_large");
  });

  test("in chunks is read", async () => {
    const client = new Client(server);
    const json = JSON.stringify(await client.assertion(account.passkey));
    const start = await head(client, "/login/webauthn", "Transfer-Encoding: chunked\r\nConnection: close");
    must(200, await rawExchange(server.port, start + [json.slice(0, 99), json.slice(99), ""].map(chunk).join("")));
  });

  // These bodies never end, so an answer shows that the server stopped reading.
  describe.each([
    ["/login/webauthn"],
    ["/webauthn/register"],
    ["/api/register"],
    ["/webauthn/register/options"],
    ["/webauthn/authenticate/options"],
    ["/login", "application/x-www-form-urlencoded"],
    ["/api/login", "multipart/form-data; boundary=x"],
    ["/logout", "application/x-www-form-urlencoded"],
  ])("sent to %s", (path, type) => {
    test.each([
      ["by its declared length", "Content-Length: 1000000000", ""],
      ["as its chunks pass the limit", "Transfer-Encoding: chunked", chunk("x".repeat(1024)).repeat(65)],
    ])("is refused %s", async (_, framing, body) => {
      const answer = await rawExchange(server.port, (await head(account.client, path, framing, type)) + body);
      expect(answer).toEqual({ status: 413, text: expect.stringContaining('"error":"body_too_large"') });
    });
  });
});

describe("a label", () => {
  test.each([
    ["200 characters outside the basic plane", "🔑".repeat(200)],
    ["Arabic", "هاتف العمل"],
    ["an emoji with joiners", "👩‍👩‍👧 iPad"],
    ["SQL", `'); DROP TABLE "Credential"; --`],
    ["placeholders", "{label} $& %s \\n"],
  ])("of %s is stored as typed", async (_, label) => {
    const passkey = new Passkey();
    must(200, await account.client.register(passkey, { label }));
    expect((await storedPasskey(server, passkey)).label).toBe(label);
  });

  test("is trimmed and put on one line", async () => {
    const passkey = new Passkey();
    must(200, await account.client.register(passkey, { label: " Work\r\nlaptop\t" }));
    expect((await storedPasskey(server, passkey)).label).toBe("Work laptop");
  });

  test.each([
    ["201 characters", "x".repeat(201)],
    ["a NUL", "a\0b"],
    ["a lone surrogate", "a\ud800b"],
    ["a terminal escape", "\x1b[2J"],
  ])("with %s is refused, and the same passkey can be sent again with a better one", async (_, label) => {
    const { publicKey } = await account.client.registration(new Passkey(), { label });
    expectRefusal(await account.client.post("/webauthn/register", { publicKey }), 400, "label_invalid");
    must(200, await account.client.post("/webauthn/register", { publicKey: { ...publicKey, label: "Better" } }));
  });
});

test("markup in a name, a label or the query stays text in every page", async () => {
  const markup = `"'></script><img src=x onerror=alert(1)>`;
  const { client } = await signUp(server, { username: `${markup}{a}` });
  must(200, await client.register(new Passkey(), { label: `${markup}{a}` }));
  for (const path of ["/", "/login", "/logout", "/webauthn/register", "/account"]) {
    const { text } = must(200, await client.get(`${path}?error=${encodeURIComponent(markup)}`));
    expect(text).toContain("&lt;img src=x onerror=alert(1)&gt;{a}");
    expect(text).not.toContain("<img src=x");
  }
});

test.each(["x".repeat(255), "a\0b", "a\ud800b"])(
  "a username that is too long or not text is refused (%#)",
  async (username) => {
    expectRefusal(await new Client(server).post("/api/signup/options", { username }), 400, "username_invalid");
  },
);

test("the longest name and the longest password sign in", async () => {
  const password = Array.from({ length: 1024 }, (_, n) => String.fromCodePoint(0x20000 + ((n * 7919) % 40_000))).join(
    "",
  );
  const { username } = await signUpWithPassword(server, { username: "𠀋".repeat(254), password });
  expectRedirect(await new Client(server).signInWithPassword(username, password), "/");
});

test("an account has at most 50 passkeys, even when the last ones arrive together", async () => {
  const { client, id } = await signUp(server);
  for (let count = 1; count < 49; count += 1) must(200, await client.register(new Passkey()));
  const bodies = await Promise.all([1, 2, 3].map(() => client.registration(new Passkey())));
  const answers = await Promise.all(bodies.map((body) => client.post("/webauthn/register", body)));
  expect(answers.map(({ json }) => json.error ?? "saved").sort()).toEqual([
    "saved",
    "too_many_passkeys",
    "too_many_passkeys",
  ]);
  expectRefusal(await client.post("/webauthn/register/options"), 400, "too_many_passkeys");
  expect(await server.count("Credential", '"accountId" = ?', id)).toBe(50);
});

describe("CBOR", () => {
  /** A map that holds arrays within arrays, `levels` deep in all. */
  const nested = (levels) => Buffer.concat([Buffer.of(0xa1, 0x61, 0x61), Buffer.alloc(levels - 1, 0x81), Buffer.of(0)]);

  async function registerObject(bytes) {
    const body = await account.client.registration(new Passkey());
    body.publicKey.credential.response.attestationObject = bytes.toString("base64url");
    return account.client.post("/webauthn/register", body);
  }

  test("may nest 16 levels deep", async () => {
    const passkey = new Passkey();
    must(200, await account.client.register(passkey, { extensions: nested(16) }));
    must(200, await new Client(server).signIn(passkey, { extensions: nested(16) }));
  });

  test.each([17, 40_000])("%i levels deep is refused wherever it stands", async (levels) => {
    const deep = nested(levels);
    expectRefusal(await registerObject(deep), 400, "nesting_too_deep");
    expectRefusal(await account.client.register(new Passkey(), { coseKey: deep }), 400, "nesting_too_deep");
    expectRefusal(await account.client.register(new Passkey(), { extensions: deep }), 400, "nesting_too_deep");
    expectRefusal(await new Client(server).signIn(account.passkey, { extensions: deep }), 401, "nesting_too_deep");
  });

  test.each(["9affffffff", "bb000000ffffffffff", "5b000000ffffffffff", "9f"])(
    "that promises more than it has (%s) is refused",
    async (hex) => {
      expectRefusal(await registerObject(Buffer.from(hex, "hex")), 400, "malformed_request");
    },
  );
});

test("JSON that nests 30,000 levels deep is refused", async () => {
  const body = `{"id":${"[".repeat(30_000)}${"]".repeat(30_000)}}`;
  expectRefusal(await new Client(server).send("POST", "/login/webauthn", { body }), 401, "malformed_request");
});
