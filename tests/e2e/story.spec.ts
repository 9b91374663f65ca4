import { PASSWORD } from "../support/client.ts";
import { addAuthenticator, expect, expectAccessible, test } from "../support/pages.ts";

test("Ada signs in with her password, registers a passkey, and signs in with it alone", async ({ page, server }) => {
  await server.keyturn(["user", "add", "ada", "--password-stdin"], { input: PASSWORD });
  const device = await addAuthenticator(page);

  await page.goto("/webauthn/register");
  await expect(page).toHaveURL("/login");
  await expectAccessible(page);
  await page.locator("#username").fill("ada");
  await page.locator("#password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in with password" }).click();

  await page.locator("#label").fill("Work laptop");
  await page.locator("#register").click();
  await expect(page.locator("#success")).toHaveText("Your passkey was added.");
  await expect(page.getByRole("heading", { name: "Work laptop" })).toBeVisible();
  await expectAccessible(page);

  await device.present(false);
  await page.getByRole("link", { name: "Sign out" }).click();
  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page.locator("#success")).toHaveText("You have been signed out.");

  await page.goto("about:blank");
  await server.restart();
  await page.goto("/login");
  await device.present(true);
  await page.locator("#passkey-signin").click();
  await expect(page.getByRole("heading", { name: "Welcome, ada" })).toBeVisible();
});
