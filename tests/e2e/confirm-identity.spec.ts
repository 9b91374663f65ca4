import en from "../../messages/en.json" with { type: "json" };
import { PASSWORD, signUp, signUpWithPassword } from "../support/client.ts";
import {
  adoptSession,
  ageSignIn,
  alertIn,
  button,
  expect,
  heading,
  holdRequests,
  statusIn,
  test,
} from "../support/pages.ts";

const confirmation = (page) => page.getByRole("dialog", { name: en.confirm.title });

async function confirmWith(page, password) {
  await page.getByLabel("Current password").fill(password);
  await button(page, "Confirm with password").click();
}

test("a passkey confirms in place, and the change carries on with what was typed", async ({ page, server, member }) => {
  await ageSignIn(server, member.id);
  await page.goto("/account");
  await button(page, "Set a password").click();
  await page.getByLabel("New password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(button(page, "Confirm with a passkey")).toBeFocused();
  await expect(page.getByLabel("Current password")).toBeHidden();
  await page.keyboard.press("Enter");
  await expect(statusIn(page)).toHaveText(en.account.password.saved);
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(button(page, "Change password")).toBeFocused();
  await expect(page.locator("#devices li")).toHaveCount(1);
  expect((await member.client.signInWithPassword(member.username)).headers.location).toBe("/");
});

test("a password confirms, a wrong one does not, and adding a passkey carries on", async ({
  page,
  server,
  prompts,
  device: _,
}) => {
  const { client, id } = await signUpWithPassword(server);
  await adoptSession(page, client);
  await ageSignIn(server, id);
  await page.goto("/webauthn/register");
  await page.locator("#label").fill("Phone");
  await page.locator("#register").click();
  await confirmWith(page, "somebody else's password");
  await expect(alertIn(page)).toHaveText(en.errors.password_wrong);
  expect(prompts.modal()).toEqual([]);
  await confirmWith(page, PASSWORD);
  await expect(heading(page, "Phone")).toBeVisible();
});

test("a sign-in that grows old during the prompt does not lose the new passkey", async ({ page, server, device }) => {
  const { client, id } = await signUpWithPassword(server);
  await adoptSession(page, client);
  await page.goto("/webauthn/register");
  const release = await holdRequests(page, "/webauthn/register", { times: 1 });
  await page.locator("#register").click();
  await expect.poll(device.credentials).toHaveLength(1);
  await ageSignIn(server, id);
  release();
  await confirmWith(page, PASSWORD);
  await expect(page.locator("#success")).toHaveText(en.passkeys.added);
});

test("another account's passkey does not confirm, and cancelling changes nothing", async ({
  page,
  server,
  owner: _,
}) => {
  const { client, id } = await signUp(server);
  await adoptSession(page, client);
  await ageSignIn(server, id);
  await page.goto("/account");
  await button(page, "Delete my account").click();
  await button(page, "Delete for good").click();
  await button(page, "Confirm with a passkey").click();
  await expect(alertIn(page)).toHaveText(en.shared.failures.not_used);
  await page.keyboard.press("Escape");
  await expect(confirmation(page)).toBeHidden();
  await expect(button(page, "Delete for good")).toBeEnabled();
  await expect(alertIn(page)).toHaveCount(0);
  expect(await client.me()).toMatchObject({ id });
});
