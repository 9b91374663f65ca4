import { afterAll, describe, expect, test } from "vitest";
import { expectRefusal, useServer } from "../support/api.ts";
import { Client, exchange, must, rawExchange, signUp } from "../support/client.ts";

const server = useServer({ env: { RATE_LIMIT: "off" } });

const PAGES = [
  "/login",
  "/",
  "/account",
  "/missing",
  "/webauthn/a/b",
  "/.well-known/a",
  "/auth/a",
  "/_global-error",
  "/_not-found",
];
const HANDLERS = ["/me", "/healthz", "/api/login", "/api/missing", "/login/webauthn", "/webauthn/register/AAAA"];
const FILES = ["/icon.svg", "/_next/static/missing.js", "/_next/image?url=%2Ficon.svg&w=64&q=75"];
const MULTIPART = "Content-Type: multipart/form-data; boundary=x";

function send(method, path, headers = [], body = "") {
  const lines = [`${method} ${path} HTTP/1.1`, "Host: localhost", "Connection: close", ...headers];
  return rawExchange(server.port, `${lines.join("\r\n")}\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
}

function expectSoundAnswer({ status, text }, what) {
  expect(status >= 200 && status < 500, `${what} got ${status}`).toBe(true);
  expect(text, what).not.toMatch(/^location: (?!\/(?![/\\]))/im);
}

afterAll(() => expect(server.logs.filter(({ level }) => level === "error")).toEqual([]));

test.each([
  ...["HEAD", "OPTIONS", "PUT", "PATCH", "DELETE", "POST"].map((method) => [method, []]),
  ["GET", [], "a body"],
  ["POST", ["Content-Type: application/x-www-form-urlencoded"], "%ff=%&&="],
  ["POST", [MULTIPART], "junk"],
  ["POST", ["Content-Type: multipart/form-data"], "--"],
  [
    "POST",
    [MULTIPART, "Origin: junk"],
    '--x\r\nContent-Disposition: form-data; name="$ACTION_ID_1"\r\n\r\n\r\n--x--\r\n',
  ],
  ["POST", ["Next-Action: abc"], "[]"],
  ["POST", [`Next-Action: ${"0".repeat(42)}`, "Next-Router-State-Tree: {"], "[]"],
  ["GET", ["RSC: 1"]],
  ["GET", ["RSC: 1", "Next-Router-State-Tree: %7Bjunk"]],
  ["GET", ["RSC: 1", "Next-Router-Prefetch: 1", "Next-Router-Segment-Prefetch: /junk"]],
  ["GET", ["X-Nextjs-Data: 1", "Next-Resume: 1", "X-Matched-Path: /%"]],
  ["GET", ["Content-Security-Policy: script-src 'nonce-<b>'"]],
  ["GET", ["X-Forwarded-Proto: https, https", "X-Forwarded-Host: [", "X-Forwarded-Port: x", "X-Forwarded-For: ,,:"]],
  ["GET", ["Accept-Language: ;;,q=,\xff", "Accept: \xff", "User-Agent: \xff", "Range: bytes=99999-"]],
  ["GET", ["Cookie: =; keyturn_session=%ff; keyturn_return=%; keyturn_browser_000000=%00"]],
])("%s with %j gets an answer below 500 everywhere", async (method, headers, body) => {
  for (const path of [...PAGES, ...HANDLERS, ...FILES])
    expectSoundAnswer(await send(method, path, headers, body), path);
});

test("what looks like the router's own request gets an answer below 500 whatever its state says", async () => {
  const { client } = await signUp(server);
  for (const tree of ["{", "[]", '["",{}]', '["x",{"children":[["a","b","d",null],{}]},null,"refetch"]']) {
    const headers = { rsc: "1", "next-router-state-tree": encodeURIComponent(tree) };
    for (const path of ["/login?_rsc=x", "/account?_rsc=x", "/missing?_rsc=x"]) {
      const first = await client.get(path, { headers });
      const answer = first.status === 307 ? await client.get(first.headers.location, { headers }) : first;
      expect([200, 404], `${path} with ${tree}`).toContain(answer.status);
    }
  }
});

test.each(["TRACE", "PROPFIND", "SEARCH"])("the method %s is refused with 405", async (method) => {
  for (const path of ["/login", "/me"])
    expectRefusal(await exchange(server.port, method, path), 405, "malformed_request");
});

test.each(["/%", "/%ff", "/%00", "/webauthn/register/%ed%a0%80", "http://localhost/login"])(
  "the address %s is refused with 400",
  async (path) => {
    expectRefusal(await exchange(server.port, "GET", path), 400, "malformed_request");
  },
);

test.each([
  "*",
  "//",
  "//evil.example/",
  "/\\evil.example/",
  "/.//evil.example/",
  "///a:b@[",
  "/\xff",
  "/login?%ff",
  "/login?next=%00&next=%",
  "/login?error=a&error=b",
  "/login#x",
  "/a/../_global-error",
  "/%5Fglobal-error",
  "/api/%25ff",
  "/api/[...unknown]",
  "/_next/data/x/login.json",
  "/_next/static/",
  "/500",
  `/${"a".repeat(9000)}`,
  `/${"a".repeat(20_000)}`,
])("an odd address gets an answer below 500 that leads nowhere else (%#)", async (path) => {
  for (const method of ["GET", "POST"]) expectSoundAnswer(await send(method, path), `${method} ${path.slice(0, 40)}`);
});

test.each([
  "/_next/static/../../package.json",
  "/_next/static/%2e%2e/BUILD_ID",
  "/data/keyturn.db",
  "/.env",
  "/_next/image?url=%2Fme&w=64&q=75",
])("%s is not served", async (path) => expect((await send("GET", path)).status).toBe(404));

describe.each([
  { "x-middleware-subrequest": "proxy:proxy:proxy:proxy:proxy" },
  { "x-middleware-prefetch": "1" },
  { rsc: "1" },
  { "x-matched-path": "/healthz", "x-invoke-path": "/healthz", "x-keyturn-path": "/healthz" },
])("Next's own header %j", (headers) => {
  test("gets round no guard", async () => {
    const client = new Client(server, headers);
    expectRefusal(await client.get("/me"), 401, "unauthenticated");
    expectRefusal(await client.post("/webauthn/register", {}), 401, "unauthenticated");
    expectRefusal(await client.post("/logout", {}, { csrf: null }), 403, "csrf_invalid");
    expect((await client.get("/account")).headers.location).toBe("/login?next=%2Faccount");
  });
});

test("a page's guard does not rest on the proxy, which lets any session cookie by", async () => {
  const answer = await new Client(server, { cookie: "keyturn_session=x" }).get("/webauthn/register");
  expect(answer).toMatchObject({ status: 307, headers: { location: "/login?next=%2Fwebauthn%2Fregister" } });
});

test.each(["h2c", "websocket"])("a request that offers an upgrade to %s is served as a plain one", async (upgrade) => {
  const client = new Client(server, { connection: "Upgrade", upgrade });
  must(200, await client.get("/login"));
  must(404, await client.get("/missing"));
  must(200, await client.signIn((await signUp(server)).passkey));
});

test("a body that stops arriving is refused with 408, and the server serves others meanwhile", async () => {
  const client = new Client(server);
  const token = await client.csrfToken();
  const lines = [
    "POST /login/webauthn HTTP/1.1",
    "Host: localhost",
    `Cookie: ${client.cookie}`,
    `X-CSRF-TOKEN: ${token}`,
  ];
  const stalled = rawExchange(server.port, `${lines.join("\r\n")}\r\nContent-Length: 100\r\n\r\n{`);
  must(200, await client.get("/login"));
  expect(await stalled).toEqual({ status: 408, text: expect.stringContaining('"error":"request_timeout"') });
});
