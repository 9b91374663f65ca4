import en from "../../messages/en.json" with { type: "json" };
import { PASSWORD, signUp, uniqueName } from "../support/client.ts";
import { alertIn, button, expect, heading, signInWithPassword, test } from "../support/pages.ts";

const me = (page) => page.evaluate(() => fetch("/me").then((answer) => answer.json()));

async function signUpAs(page, username) {
  await page.locator("#username").fill(username);
  await button(page, "Sign up with a passkey").click();
}

test("a name and one prompt make an account, and lead on to the guarded address", async ({ page, prompts, device }) => {
  const username = uniqueName("Zoë");
  await page.goto("/account");
  await page.getByRole("link", { name: "Create an account" }).click();
  await signUpAs(page, ` ${username} `);
  await expect(heading(page, en.codes.offerTitle)).toBeFocused();
  await page.getByRole("link", { name: "Skip for now" }).click();
  await expect(page).toHaveURL("/account");
  expect(await me(page)).toMatchObject({ username, roles: [] });
  expect(prompts.modal()).toHaveLength(1);
  expect(await device.credentials()).toMatchObject([{ userName: username }]);
});

test("a password is the second choice, and a weak one is explained", async ({ page }) => {
  const username = uniqueName();
  await page.goto("/signup");
  await button(page, "Use a password instead").click();
  await expect(page.locator("#password")).toBeFocused();
  await signInWithPassword(page, username, "passwordpassword");
  await expect(alertIn(page)).toHaveText(en.errors.password_too_common);
  await signInWithPassword(page, username, PASSWORD);
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
  expect(await me(page)).toMatchObject({ username });
});

test("a taken name is refused before the prompt, however it is typed", async ({ page, server, prompts, device }) => {
  const { username } = await signUp(server, { username: uniqueName("Alice") });
  await page.goto("/signup");
  await signUpAs(page, `${username.toLowerCase()} `);
  await expect(alertIn(page)).toHaveText(en.errors.username_taken);
  expect(prompts.modal()).toEqual([]);
  expect(await device.credentials()).toEqual([]);
});

test("an abandoned prompt leaves nothing behind, and the name free", async ({ page, server, prompts, device }) => {
  const username = uniqueName();
  await device.present(false);
  await page.goto("/signup");
  await signUpAs(page, username);
  await expect.poll(prompts.modal).toHaveLength(1);
  await page.reload();
  expect(await server.count("Account", '"username" = ?', username)).toBe(0);
  expect(await server.count("UserEntity", '"name" = ?', username)).toBe(0);
  await device.present(true);
  await signUpAs(page, username);
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
});

test("by invitation, only a link opens the form; it fixes the name and works once", async ({
  page,
  ownServer,
  device: _,
}) => {
  const site = await ownServer({ env: { SIGNUP: "invite" } });
  await page.goto(`${site.origin}/login`);
  await expect(page.getByRole("link", { name: "Create an account" })).toBeHidden();
  await page.goto(`${site.origin}/signup`);
  await expect(page.getByText(en.signup.inviteOnly)).toBeVisible();
  await expect(page.locator("#username")).toBeHidden();

  const link = (await site.keyturn(["invite", "grace"])).stdout.trim();
  // With the full stop that a chat program takes for part of it.
  await page.goto(`${link}.`);
  await expect(page.locator("#username")).toHaveValue("grace");
  await expect(page.locator("#username")).not.toBeEditable();
  await button(page, "Sign up with a passkey").click();
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
  expect(await me(page)).toMatchObject({ username: "grace", roles: [] });
  await page.reload();
  await expect(page.getByText("You are signed in as grace.")).toBeVisible();
  await expect(alertIn(page)).toHaveCount(0);
  await page.getByRole("link", { name: "Continue" }).click();
  await expect(heading(page, en.codes.title)).toBeVisible();
  await page.goto(link);
  await expect(alertIn(page)).toHaveText(en.errors.link_invalid);
});

test("an invitation that has expired says so before any form", async ({ page, server }) => {
  const link = (await server.keyturn(["invite"])).stdout;
  await server.sql(`UPDATE "Token" SET "expiresAt" = ? WHERE "kind" = 'invitation'`, new Date(Date.now() - 1000));
  await page.goto(link);
  await expect(alertIn(page)).toHaveText(en.errors.link_invalid);
  await expect(page.locator("#username")).toBeHidden();
});

test("a closed site still takes its first administrator, once and with a passkey", async ({
  page,
  ownServer,
  device: _,
}) => {
  const site = await ownServer({ env: { SIGNUP: "closed" } });
  await page.goto(`${site.origin}/signup`);
  await expect(page.getByText(en.signup.closed)).toBeVisible();
  await page.goto(site.setupLink);
  await expect(heading(page, "Set up this site")).toBeVisible();
  await expect(button(page, "Use a password instead")).toBeHidden();
  await signUpAs(page, "root");
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
  expect(await me(page)).toMatchObject({ username: "root", roles: ["admin"] });
  await page.goto(site.setupLink);
  await expect(alertIn(page)).toHaveText(en.errors.link_invalid);

  await page.goto(`${site.origin}/account`);
  await button(page, "Delete my account").click();
  await button(page, "Delete for good").click();
  await expect(alertIn(page)).toHaveText(en.errors.last_administrator);
});

test("with PASSWORDS=off no page offers a password", async ({ page, context, ownServer, device: _ }) => {
  const site = await ownServer({ env: { PASSWORDS: "off" } });
  const expectNoPassword = () => expect(page.getByRole("button", { name: /password/i })).toHaveCount(0);
  await page.goto(`${site.origin}/signup`);
  await expectNoPassword();
  await signUpAs(page, "ada");
  await expect(heading(page, en.codes.offerTitle)).toBeVisible();
  await context.clearCookies();
  await page.goto(`${site.origin}/account`);
  await expectNoPassword();
  await page.locator("#passkey-signin").click();
  await expect(heading(page, "Account")).toBeVisible();
  await expectNoPassword();
});
