import en from "../../messages/en.json" with { type: "json" };
import { PASSWORD, signUp, signUpWithPassword } from "../support/client.ts";
import {
  addAuthenticator,
  adoptSession,
  alertIn,
  button,
  expect,
  heading,
  holdRequests,
  signInWithPassword,
  statusIn,
  test,
} from "../support/pages.ts";

const GUARDED = "/account?from=mail&q=%C3%A4#password";

test("a passkey leads on to the guarded address, with its query and fragment", async ({ page, owner: _ }) => {
  await page.goto(GUARDED);
  await expect(page).toHaveURL("/login#password");
  await page.locator("#passkey-signin").click();
  await expect(page).toHaveURL(GUARDED);
  await expect(heading(page, "Password")).toBeInViewport();
});

test("so does a password, after a wrong one that keeps the name", async ({ page, server }) => {
  const { username } = await signUpWithPassword(server);
  await page.goto(GUARDED);
  // Before its script has loaded, the form is an ordinary one.
  await expect(page.locator("#passkey-signin")).toBeEnabled();
  await signInWithPassword(page, username, "not the password");
  await expect(page.locator("#error")).toHaveText(en.errors.bad_credentials);
  await expect(page.locator("#username")).toHaveValue(username);
  await signInWithPassword(page, username);
  await expect(page).toHaveURL(GUARDED);
});

test("a password manager's change-password address ends at the password section", async ({ page, owner: _ }) => {
  await page.goto("/.well-known/change-password");
  await page.locator("#passkey-signin").click();
  await expect(page).toHaveURL("/account#password");
});

test("a device with no passkey gets advice, and the button works afterwards", async ({ page, server, device }) => {
  await page.goto("/login");
  await page.locator("#passkey-signin").click();
  await expect(page.locator("#error")).toHaveText(en.shared.failures.not_used);
  const { passkey, username } = await signUp(server);
  await device.hold(passkey);
  await page.locator("#passkey-signin").click();
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
});

test("a passkey sign-in while signed in replaces the session", async ({ page, member }) => {
  await page.goto("/login");
  await expect(page.getByText(`You are signed in as ${member.username}.`)).toBeVisible();
  await page.locator("#passkey-signin").click();
  await expect(heading(page, `Welcome, ${member.username}`)).toBeVisible();
  expect(await member.client.me()).toBeNull();
});

test("while signed in, another account's passkey is refused with advice", async ({
  page,
  server,
  prompts,
  owner: _,
}) => {
  await adoptSession(page, (await signUp(server)).client);
  await page.goto("/login");
  await prompts.pickFromAutofill(page);
  await expect(alertIn(page)).toHaveText(en.errors.credential_not_allowed);
});

test("a disabled account is told so", async ({ page, server, owner }) => {
  await server.keyturn(["user", "disable", owner.username]);
  await page.goto("/login");
  await page.locator("#passkey-signin").click();
  await expect(alertIn(page)).toHaveText(en.errors.account_disabled);
});

test("a busy button says so, keeps the focus and ignores a second press", async ({ page, prompts, owner }) => {
  const release = await holdRequests(page, "/login/webauthn");
  await page.goto("/login");
  const signIn = page.locator("#passkey-signin");
  await signIn.click();
  await expect(signIn).toHaveAttribute("aria-busy", "true");
  await expect(signIn).toBeFocused();
  await page.keyboard.press("Enter");
  release();
  await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
  expect(prompts.modal()).toHaveLength(1);
});

test("the keyboard alone signs in, the passkey coming first", async ({ page, server }) => {
  const { username } = await signUpWithPassword(server);
  await page.goto("/login");
  await expect(page.locator("#passkey-signin")).toBeEnabled();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await expect(page.locator("#passkey-signin")).toBeFocused();
  await expect(page.locator("#passkey-signin")).toHaveCSS("outline-style", "solid");
  for (const typed of [username, PASSWORD]) {
    await page.keyboard.press("Tab");
    await page.keyboard.type(typed);
  }
  const release = await holdRequests(page, "/csrf");
  await page.keyboard.press("Enter");
  await expect(button(page, "Sign in with password")).toHaveAttribute("aria-busy", "true");
  release();
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
});

test("a lost connection is named, and trying again works", async ({ page, context, prompts, owner, consoleErrors }) => {
  await page.goto("/login");
  await prompts.autofillOffered(page);
  await context.setOffline(true);
  await page.locator("#passkey-signin").click();
  await expect(alertIn(page)).toHaveText(en.shared.failures.offline);
  await context.setOffline(false);
  await page.locator("#passkey-signin").click();
  await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
  expect(consoleErrors.splice(0).filter((error) => !error.includes("ERR_INTERNET_DISCONNECTED"))).toEqual([]);
});

test("seeing links signs nobody out; the button does, and Back shows nothing personal", async ({ page, member }) => {
  await page.goto("/");
  for (const link of await page.getByRole("link").all()) await link.hover();
  await page.getByRole("link", { name: "Sign out" }).click();
  await expect(heading(page, "Sign out?")).toBeVisible();
  expect(await member.client.me()).not.toBeNull();
  await button(page, "Sign out").click();
  await expect(statusIn(page)).toHaveText(en.login.signedOut);
  expect(await member.client.me()).toBeNull();
  // A page that is still starting rewrites its history entry, which can cancel the next step back.
  await page.goBack({ waitUntil: "networkidle" });
  await expect(page.getByText(en.logout.already)).toBeVisible();
  await page.goBack();
  await expect(heading(page, "Sign in")).toBeVisible();
});

test("the browser's own autofill request gives way to the button", async ({ page, server }) => {
  const { passkey, username } = await signUp(server);
  const device = await addAuthenticator(page, { automaticPresenceSimulation: false });
  await device.hold(passkey);
  await page.addInitScript(() => {
    const real = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = (options) => {
      window.lastMediation = options.mediation;
      return real(options);
    };
  });
  await page.goto("/login");
  await page.waitForFunction(() => window.lastMediation === "conditional");
  const release = await holdRequests(page, "/webauthn/authenticate/options");
  await page.locator("#passkey-signin").click();
  await device.present(true);
  release();
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the password form and signing out work", async ({ page, server }) => {
    const { username } = await signUpWithPassword(server);
    await page.goto("/account");
    await expect(page.locator("noscript > div")).toBeVisible();
    await expect(page.locator("#passkey-signin")).toBeDisabled();
    await signInWithPassword(page, username, "not the password");
    await expect(page.locator("#error")).toHaveText(en.errors.bad_credentials);
    await signInWithPassword(page, username);
    await expect(heading(page, "Account")).toBeVisible();
    await page.getByRole("link", { name: "Sign out", exact: true }).click();
    await button(page, "Sign out").click();
    await expect(page.locator("#success")).toHaveText(en.login.signedOut);
    await page.goto("/account");
    await expect(page).toHaveURL("/login");
  });

  test("a form whose token went stale comes back with advice, and then works", async ({ page, context, server }) => {
    const { username } = await signUpWithPassword(server);
    await page.goto("/login");
    await context.clearCookies();
    await signInWithPassword(page, username);
    await expect(page.locator("#error")).toHaveText(en.errors.csrf_invalid);
    await signInWithPassword(page, username);
    await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
  });
});
