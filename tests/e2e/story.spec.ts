import { PASSWORD } from "../support/client.ts";
import { button, expect, heading, signInWithPassword, test } from "../support/pages.ts";

test("Ada signs in with her password, registers a passkey, and after a restart signs in with it alone", async ({
  page,
  ownServer,
  prompts,
  device: _,
}) => {
  const site = await ownServer();
  await site.keyturn(["user", "add", "ada", "--password-stdin"], { input: PASSWORD });

  await page.goto(`${site.origin}/webauthn/register`);
  await expect(page).toHaveURL(`${site.origin}/login`);
  await signInWithPassword(page, "ada");

  await page.locator("#label").fill("Work laptop");
  await page.locator("#register").click();
  await expect(page.locator("#success")).toHaveText("Your passkey was added.");
  await expect(heading(page, "Work laptop")).toBeVisible();

  await page.getByRole("link", { name: "Sign out" }).click();
  await button(page, "Sign out").click();
  await expect(page.locator("#success")).toHaveText("You have been signed out.");

  await prompts.autofillOffered(page);
  await site.restart();
  await page.locator("#passkey-signin").click();
  await expect(heading(page, "Welcome, ada")).toBeVisible();
  expect(prompts.modal().map(({ kind }) => kind)).toEqual(["create", "get"]);

  await page.getByRole("link", { name: "Passkeys", exact: true }).click();
  await expect(page.getByRole("listitem")).toContainText(/Last used.*\d{4}.*Signature count2/);
});
