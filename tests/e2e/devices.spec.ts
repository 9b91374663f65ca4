import en from "../../messages/en.json" with { type: "json" };
import { signUp, signUpWithPassword, uniqueName } from "../support/client.ts";
import {
  addAuthenticator,
  adoptSession,
  alertIn,
  button,
  expect,
  heading,
  signInWithPassword,
  test,
} from "../support/pages.ts";

const NO_PIN = { transport: "usb", hasUserVerification: false, isUserVerified: false };

async function signUpHere(page, origin = "") {
  const username = uniqueName();
  await page.goto(`${origin}/signup`);
  await page.locator("#username").fill(username);
  await button(page, "Sign up with a passkey").click();
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
  return username;
}

async function expectSignIn(page, username) {
  await page.goto("/login");
  await page.locator("#passkey-signin").click();
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
}

test("a passkey registered as internal works from a security key, signed in or not", async ({
  page,
  context,
  device,
}) => {
  const username = await signUpHere(page);
  const [credential] = await device.credentials();
  await device.remove();
  await (await addAuthenticator(page, { transport: "usb" })).send("addCredential", { credential });
  await expectSignIn(page, username);
  await context.clearCookies();
  await expectSignIn(page, username);
});

test("a security key's passkey is discoverable, and signs in with no username", async ({
  page,
  context,
  prompts: _,
}) => {
  const key = await addAuthenticator(page, { transport: "usb" });
  const username = await signUpHere(page);
  expect(await key.credentials()).toMatchObject([{ isResidentCredential: true }]);
  await context.clearCookies();
  await expectSignIn(page, username);
});

test("a key that cannot store a passkey fails at registration, with advice", async ({ page, server }) => {
  await addAuthenticator(page, { transport: "usb", hasResidentKey: false });
  const { client, id } = await signUpWithPassword(server);
  await adoptSession(page, client);
  await page.goto("/webauthn/register");
  await page.locator("#register").click();
  await expect(page.locator("#error")).toHaveText(en.shared.failures.not_created);
  expect(await server.count("Credential", '"accountId" = ?', id)).toBe(0);
});

test("a device that verifies nobody signs in while verification is only preferred", async ({ page, device, owner }) => {
  await device.send("setResponseOverrideBits", { isBadUV: true });
  await expectSignIn(page, owner.username);
});

test("a key with no PIN confirms a signed-in user", async ({ page, server, prompts: _ }) => {
  const { client, passkey, username } = await signUp(server);
  await (await addAuthenticator(page, NO_PIN)).hold(passkey);
  await adoptSession(page, client);
  await expectSignIn(page, username);
});

test("where verification is required, a device that skips it gets advice", async ({ page, ownServer, device }) => {
  const site = await ownServer({ env: { USER_VERIFICATION: "required" } });
  await device.hold((await signUp(site)).passkey);
  await device.send("setResponseOverrideBits", { isBadUV: true });
  await page.goto(`${site.origin}/login`);
  await page.locator("#passkey-signin").click();
  await expect(alertIn(page)).toHaveText(en.errors.user_not_verified);
});

test("a passkey that starts syncing keeps working, and is shown as synced", async ({ page, device }) => {
  const username = await signUpHere(page);
  const [{ credentialId }] = await device.credentials();
  for (const [synced, badge] of [
    [true, "Synced"],
    [false, "Not synced"],
  ]) {
    await device.send("setCredentialProperties", { credentialId, backupEligibility: synced, backupState: synced });
    await expectSignIn(page, username);
    await page.goto("/webauthn/register");
    await expect(page.getByText(badge, { exact: true })).toBeVisible();
  }
});

test("a browser extension's imitation credentials work in each ceremony", async ({
  page,
  context,
  prompts,
  device: _,
}) => {
  await page.addInitScript(() => {
    const broken = () => {
      throw new TypeError("Illegal invocation");
    };
    PublicKeyCredential.prototype.toJSON = broken;
    for (const method of ["getPublicKey", "getPublicKeyAlgorithm", "getAuthenticatorData"])
      AuthenticatorAttestationResponse.prototype[method] = broken;
  });
  const username = await signUpHere(page);
  await context.clearCookies();
  await expectSignIn(page, username);
  await context.clearCookies();
  await page.goto("/login");
  await prompts.pickFromAutofill(page);
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
});

test("a browser without WebAuthn is told so, can use a password, and is offered no passkey", async ({
  page,
  server,
}) => {
  await page.addInitScript(() => delete window.PublicKeyCredential);
  const { username } = await signUpWithPassword(server);
  await page.goto("/account");
  await page.locator("#passkey-signin").click();
  await expect(alertIn(page)).toHaveText(en.shared.failures.unsupported);
  await signInWithPassword(page, username);
  await expect(button(page, "Save")).toBeEnabled();
  await expect(heading(page, en.offer.title)).toBeHidden();
});

test("a prompt opens only from a click, one request after it", async ({ page, context, prompts, device: _ }) => {
  await signUpHere(page);
  await context.clearCookies();
  await page.goto("/login");
  await prompts.autofillOffered(page);
  expect(prompts.modal()).toHaveLength(1);
  const posts = [];
  page.on("request", (request) => request.resourceType() === "fetch" && posts.push(new URL(request.url()).pathname));
  await page.locator("#passkey-signin").click();
  await expect(page).toHaveURL("/");
  expect(posts).toEqual(["/webauthn/authenticate/options", "/login/webauthn"]);
  expect(prompts.modal()).toMatchObject([
    { kind: "create", gesture: true },
    { kind: "get", gesture: true },
  ]);
});
