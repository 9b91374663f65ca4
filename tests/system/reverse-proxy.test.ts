import { once } from "node:events";
import { createServer, request } from "node:http";
import { expect, test } from "vitest";
import { expectRedirect } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUpWithPassword } from "../support/client.ts";
import { startServer } from "../support/server.ts";

const APP_URL = "https://login.example.com";

async function canListenOn(host) {
  const probe = createServer().listen(0, host);
  return once(probe, "listening").then(
    () => Boolean(probe.close()),
    () => false,
  );
}

/** What the site sees of a proxy that ends the TLS: another Host, doubled headers and a client address with a port. */
async function startProxy(host, port) {
  const seen = [];
  const forwarded = {
    host: `inner.invalid:${port}`,
    "x-forwarded-proto": ["https", "https"],
    "x-forwarded-host": "login.example.com",
    "x-forwarded-for": "192.0.2.7:50123",
  };
  const proxy = createServer((incoming, outgoing) => {
    const options = {
      host,
      port,
      method: incoming.method,
      path: incoming.url,
      headers: { ...incoming.headers, ...forwarded },
    };
    const relay = (answer) => {
      seen.push(answer.headers);
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    };
    incoming.pipe(request(options, relay).on("error", () => outgoing.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return { seen, origin: APP_URL, port: proxy.address().port, [Symbol.dispose]: () => proxy.close() };
}

test.for([
  ["", "127.0.0.1"],
  ["0.0.0.0", "127.0.0.1"],
  ["127.0.0.1", "127.0.0.1"],
  ["localhost", "localhost"],
  ["::", "::1"],
  ["[::1]", "::1"],
])("everything works behind a proxy with HOST=%j", async ([HOST, inner], { skip }) => {
  skip(!(await canListenOn(inner)), "this machine has no IPv6");
  await using server = await startServer({ env: { APP_URL, HOST, HOSTNAME: "127.0.0.1", SIGNUP: "open" } });
  using proxy = await startProxy(inner, server.port);
  const { username } = await signUpWithPassword(proxy);

  const client = new Client(proxy);
  expect((await client.get("/account")).headers.location).toBe("/login?next=%2Faccount");
  expectRedirect(await client.get("/login?next=%2Faccount"), "/login");
  expect((await client.get("/login/")).headers.location).toBe("/login");
  expectRedirect(await client.get("/webauthn/register"), "/login");
  expect(must(200, await client.get("/login")).text).not.toContain("inner.invalid");
  expectRedirect(await client.signInWithPassword(username), "/webauthn/register");
  const passkey = new Passkey();
  must(200, await client.register(passkey));
  must(200, await client.get("/webauthn/register"));
  expectRedirect(await client.signOut(), "/login?logout");
  expect((await client.signIn(passkey)).json).toEqual({ redirectUrl: "/", authenticated: true });
  expect((await server.logLine({ event: "sign_in", method: "passkey" })).address).toBe("192.0.2.7");

  for (const headers of proxy.seen) expect(headers["strict-transport-security"]).toBe("max-age=31536000");
  const cookies = proxy.seen.flatMap((headers) => headers["set-cookie"] ?? []);
  expect(new Set(cookies.map((cookie) => cookie.match(/^__Host-keyturn_([a-z]+)/)?.[1]))).toEqual(
    new Set(["browser", "session", "return"]),
  );
  for (const cookie of cookies) expect(cookie).toMatch(/; Path=\/; HttpOnly; Secure; SameSite=Lax$/);

  // A sibling domain can plant only cookies without the prefix.
  expect(await new Client(proxy, { cookie: client.cookie.replaceAll("__Host-", "") }).me()).toBeNull();
});
