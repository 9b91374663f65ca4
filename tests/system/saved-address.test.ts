import { beforeAll, expect, test } from "vitest";
import { expectRedirect, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUpWithPassword } from "../support/client.ts";

const server = useServer();
const passkey = new Passkey();
let username;
beforeAll(async () => {
  const account = await signUpWithPassword(server);
  username = account.username;
  must(200, await account.client.register(passkey));
});

/** A client that asked for the address and followed the redirects to the sign-in page. */
async function sentToSignIn(address, client = new Client(server)) {
  let path = address;
  for (let answer = await client.get(path); answer.status !== 200; answer = await client.get(path)) {
    path = answer.headers.location;
  }
  expect(path).toBe("/login");
  return client;
}

const redirectUrl = async (client) => must(200, await client.signIn(passkey)).json.redirectUrl;

test("the registration page redirects straight to /login when signed out", async () => {
  expectRedirect(await new Client(server).get("/webauthn/register"), "/login");
});

test.each(["/webauthn/register", "/webauthn/register?from=mail", "/account?q=a%26b+c&%E5%90%8D=%2F%2Fx"])(
  "both ways of signing in return to %s",
  async (address) => {
    expect(await redirectUrl(await sentToSignIn(address))).toBe(address);
    expectRedirect(await (await sentToSignIn(address)).signInWithPassword(username), address);
  },
);

test("the address outlasts failed attempts and the browser's side requests, and is used once", async () => {
  const client = await sentToSignIn("/account");
  await client.signInWithPassword(username, "wrong");
  await client.signIn(new Passkey());
  for (const path of ["/login?error", "/favicon.ico", "/me", "/api/account/signals"]) await client.get(path);
  expect(await redirectUrl(client)).toBe("/account");
  expect(await redirectUrl(client)).toBe("/");
});

test("the latest guarded address wins, the home page too", async () => {
  expect(await redirectUrl(await sentToSignIn("/account", await sentToSignIn("/webauthn/register")))).toBe("/account");
  expect(await redirectUrl(await sentToSignIn("/", await sentToSignIn("/account")))).toBe("/");
});

test("a browser whose session has ended returns to the page too", async () => {
  const client = new Client(server);
  await client.signIn(passkey);
  await client.copy().signOut();
  expect(await redirectUrl(await sentToSignIn("/webauthn/register", client))).toBe("/webauthn/register");
});

test("an address of 3,000 characters is kept in a cookie that browsers accept, and a longer one means home", async () => {
  const longest = "/account?q=".padEnd(3000, "x");
  const client = await sentToSignIn(longest);
  expect(client.cookie.match(/keyturn_return=[^;]*/)[0].length).toBeLessThan(4080);
  expect(await redirectUrl(client)).toBe(longest);
  expect(await redirectUrl(await sentToSignIn(`${longest}x`))).toBe("/");
});

test.each([
  "https://evil.example/",
  "//evil.example",
  "/\\evil.example",
  "/\t/evil.example",
  "/.//evil.example",
  "/a/..//evil.example",
  "javascript:alert(1)",
  "\r\nSet-Cookie: a=b",
])("next=%j leads home", async (next) => {
  expect(await redirectUrl(await sentToSignIn(`/login?${new URLSearchParams({ next })}`))).toBe("/");
});

test("the client has no say in the sign-in request itself", async () => {
  const client = new Client(server, { referer: "https://evil.example/", "x-keyturn-path": "/account" });
  const body = { ...(await client.assertion(passkey)), redirectUrl: "/account" };
  expect((await client.post("/login/webauthn?next=/account", body)).json.redirectUrl).toBe("/");
});

test.each(["https://evil.example/", "//evil.example", "/\\evil.example", "/.//evil.example"])(
  "a page that repeats %s as its address is sent home",
  async (address) => {
    const client = new Client(server);
    const headers = { "x-keyturn-return": address };
    const answer = await client.post("/login/webauthn", await client.assertion(passkey), { headers });
    expect(must(200, answer).json.redirectUrl).toBe("/");
  },
);
