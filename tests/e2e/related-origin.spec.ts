import { execFileSync } from "node:child_process";
import { createHash, createPublicKey, generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:https";
import { join } from "node:path";
import en from "../../messages/en.json" with { type: "json" };
import { signUp } from "../support/client.ts";
import { test as base, button, expect, heading } from "../support/pages.ts";
import { startServer } from "../support/server.ts";
import { freePort } from "../support/wait.ts";

const HOME = "https://login.example.com";
const RELATED = "https://shop.example.org";
const UNLISTED = "https://other.example.net";

// Every name leads to a TLS proxy on loopback, whose key alone this browser trusts.
const proxyPort = await freePort();
const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const publicKey = createPublicKey(privateKey).export({ format: "der", type: "spki" });
const test = base.extend({ server: [siteBehindProxy, { scope: "worker" }] });
test.use({
  launchOptions: {
    executablePath: process.env.CHROMIUM_PATH,
    args: [
      "--no-proxy-server",
      `--host-resolver-rules=MAP * 127.0.0.1:${proxyPort}`,
      `--ignore-certificate-errors-spki-list=${createHash("sha256").update(publicKey).digest("base64")}`,
    ],
  },
});

async function siteBehindProxy({ browserName: _ }, use) {
  const site = await startServer({ env: { APP_URL: HOME, ALLOWED_ORIGINS: RELATED, SIGNUP: "open" } });
  const key = privateKey.export({ format: "pem", type: "pkcs8" });
  const keyFile = join(site.folder, "key.pem");
  writeFileSync(keyFile, key);
  const cert = execFileSync("openssl", ["req", "-x509", "-key", keyFile, "-subj", "/CN=test", "-days", "1"]);
  const proxy = createServer({ key, cert }, (incoming, outgoing) => {
    const headers = { ...incoming.headers, host: `127.0.0.1:${site.port}`, "x-forwarded-proto": "https" };
    const target = { host: "127.0.0.1", port: site.port, method: incoming.method, path: incoming.url, headers };
    const forwarded = request(target, (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)));
    incoming.pipe(forwarded).on("error", () => outgoing.destroy());
  });
  await once(proxy.listen(proxyPort, "127.0.0.1"), "listening");
  await use(site);
  proxy.close().closeAllConnections();
  await site.remove();
}

test("a passkey made behind a TLS proxy signs in from a related origin", async ({ page, context, device }) => {
  await page.goto(`${HOME}/signup`);
  await page.locator("#username").fill("ada");
  await button(page, "Sign up with a passkey").click();
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
  expect(await device.credentials()).toMatchObject([{ rpId: "login.example.com" }]);

  await page.goto(`${RELATED}/account`);
  await expect(page).toHaveURL(`${RELATED}/login`);
  await page.locator("#passkey-signin").click();
  await expect(page).toHaveURL(`${RELATED}/account`);
  for (const cookie of await context.cookies())
    expect(cookie).toMatchObject({ secure: true, name: expect.stringMatching(/^__Host-/) });

  await page.getByRole("link", { name: "Sign out" }).click();
  await button(page, "Sign out").click();
  await expect(page).toHaveURL(`${RELATED}/login?logout`);
});

test("an origin that is not listed is sent to the site's own", async ({ page, server, device }) => {
  const { passkey, username } = await signUp(server);
  await device.hold(passkey, "login.example.com");
  await page.goto(`${UNLISTED}/login`);
  await page.getByRole("link", { name: `Go to ${HOME}` }).click();
  await page.locator("#passkey-signin").click();
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
});
