import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectRedirect, expectRefusal, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";
import { Server, startServer } from "../support/server.ts";

test.each([
  ["HTTPS://Login.Example.COM:443/", "https://login.example.com"],
  [" https://Bücher.example:8443/ ", "https://xn--bcher-kva.example:8443"],
])("with APP_URL=%j, both ceremonies pass from %s", async (APP_URL, origin) => {
  await using server = await startServer({ env: { APP_URL, SIGNUP: "open" } });
  const { client } = await signUp(server);
  const passkey = new Passkey();
  const browser = { origin, rpId: new URL(origin).hostname };
  must(200, await client.register(passkey, browser));
  must(200, await new Client(server).signIn(passkey, browser));
});

test.each([
  [{ APP_URL: "http://192.0.2.1:3000" }, /APP_URL="http:\/\/192.0.2.1:3000": .*Use a domain name/],
  [{ APP_URL: "http://example.com" }, /APP_URL="http:\/\/example.com": .*Use https:\/\/example.com/],
  [{ APP_URL: "https://example.com", RP_ID: "example.org" }, /RP_ID="example.org": .*Use example.com/],
])("%j stops start-up with the fix and no stack trace", async (env, message) => {
  await using server = await Server.prepare({ env });
  const { status, stderr } = await server.keyturn(["start"]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe(".env", () => {
  test("is read as PowerShell saves it, and the environment wins over it", async () => {
    await using server = await Server.prepare({ env: { CHALLENGE_SECONDS: "400" } });
    const text = '\uFEFFAPP_URL="https://login.example.com/"\r\nRP_NAME=Café\r\nSIGNUP=open\r\nCHALLENGE_SECONDS=1\r\n';
    writeFileSync(join(server.folder, ".env"), text, "utf16le");
    await server.start();
    const { json } = await (await signUp(server)).client.post("/webauthn/register/options");
    expect(json).toMatchObject({ rp: { id: "login.example.com", name: "Café" }, timeout: 400_000 });
  });

  test.each([
    ["saved as .env.txt", (folder) => writeFileSync(join(folder, ".env.txt"), "PORT=1"), "Rename it to .env"],
    ["that is a folder", (folder) => mkdirSync(join(folder, ".env")), "Make it a file"],
  ])("%s stops start-up with the fix", async (_, make, fix) => {
    await using server = await Server.prepare();
    make(server.folder);
    expect(await server.keyturn(["start"])).toMatchObject({ status: 1, stderr: expect.stringContaining(fix) });
  });
});

describe("with more origins, required verification and no passwords", () => {
  const android = `android:apk-key-hash:${"A".repeat(43)}`;
  const server = useServer({
    env: { ALLOWED_ORIGINS: `Shop.Example.com/, ${android}`, USER_VERIFICATION: "required", PASSWORDS: "off" },
  });

  test.each(["https://shop.example.com", android])("the listed origin %s passes", async (origin) => {
    const passkey = new Passkey();
    must(200, await (await signUp(server)).client.register(passkey, { origin }));
    must(200, await new Client(server).signIn(passkey, { origin }));
  });

  test.each([
    "https://shop.example.com/",
    "https://shop.example.com:443",
    "https://shop.example.com.evil.example",
    "https://a.shop.example.com",
    "http://shop.example.com",
    `android:apk-key-hash:${"B".repeat(43)}`,
    `${android}A`,
  ])("the near miss %s is refused and logged", async (origin) => {
    const { client, passkey } = await signUp(server);
    expectRefusal(await client.register(new Passkey(), { origin }), 400, "origin_mismatch");
    expectRefusal(await client.signIn(passkey, { origin }), 401, "origin_mismatch");
    await server.logLine({ code: "origin_mismatch", received: origin });
  });

  test("one setting drives both the options and the check of user verification", async () => {
    const { client, passkey } = await signUp(server);
    expect((await client.post("/webauthn/register/options")).json.authenticatorSelection.userVerification).toBe(
      "required",
    );
    expect((await client.post("/webauthn/authenticate/options")).json.userVerification).toBe("required");
    const flags = { uv: false };
    expectRefusal(await client.register(new Passkey(), { flags }), 400, "user_not_verified");
    for (const extensions of [undefined, new Map()]) {
      expectRefusal(await client.signIn(passkey, { flags, extensions }), 401, "user_not_verified");
    }
  });

  test("the password form is refused", async () => {
    expectRedirect(await new Client(server).signInWithPassword("ada"), "/login?error");
    await server.logLine({ code: "passwords_off", path: "/login" });
  });
});
