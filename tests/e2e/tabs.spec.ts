import en from "../../messages/en.json" with { type: "json" };
import { signUpWithPassword } from "../support/client.ts";
import { alertIn, button, expect, heading, signInWithPassword, statusIn, test } from "../support/pages.ts";

async function inOtherTab(page, act) {
  const tab = await page.context().newPage();
  await act(tab);
  await tab.close();
}

const signOutElsewhere = (page) =>
  inOtherTab(page, async (tab) => {
    await tab.goto("/logout");
    await button(tab, "Sign out").click();
    await expect(tab).toHaveURL("/login?logout");
  });

const signInElsewhere = (page, username) =>
  inOtherTab(page, async (tab) => {
    await tab.goto("/login");
    await signInWithPassword(tab, username);
    await expect(tab).toHaveURL("/");
  });

for (const way of ["the button", "autofill"]) {
  test(`${way} still works after another tab has signed in and out`, async ({ page, server, prompts, owner }) => {
    await page.goto("/login");
    await prompts.autofillOffered(page);
    await signInElsewhere(page, (await signUpWithPassword(server)).username);
    await signOutElsewhere(page);
    await (way === "autofill" ? prompts.pickFromAutofill(page) : page.locator("#passkey-signin").click());
    await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
  });
}

test("the password form and the sign-out form survive a sign-in in another tab", async ({ page, server }) => {
  const { username } = await signUpWithPassword(server);
  await page.goto("/login");
  await signInElsewhere(page, username);
  await signInWithPassword(page, username);
  await page.getByRole("link", { name: "Sign out" }).click();
  await expect(heading(page, "Sign out?")).toBeVisible();
  await signInElsewhere(page, username);
  await button(page, "Sign out").click();
  await expect(statusIn(page)).toHaveText(en.login.signedOut);
});

test("an open page acts only for the account that it shows", async ({ page, server }) => {
  const [ada, bob] = [await signUpWithPassword(server), await signUpWithPassword(server)];
  await signInElsewhere(page, ada.username);
  await page.goto("/account");
  await page.getByLabel("Display name").fill("Ada");

  await signOutElsewhere(page);
  await button(page, "Save").click();
  await expect(alertIn(page)).toHaveText(en.errors.unauthenticated);

  await signInElsewhere(page, bob.username);
  await button(page, "Save").click();
  await expect(alertIn(page)).toHaveText(en.errors.account_changed);
  expect(await bob.client.me()).toMatchObject({ displayName: bob.username });

  await signInElsewhere(page, ada.username);
  await button(page, "Save").click();
  await expect(statusIn(page)).toHaveText(en.account.profile.saved);
  expect(await ada.client.me()).toMatchObject({ displayName: "Ada" });
});

for (const way of ["the button", "autofill", "the password"]) {
  test(`with ${way}, a tab arrives at its own address after another saved one`, async ({
    page,
    server,
    prompts,
    owner: _,
  }) => {
    await page.goto("/account?tab=1");
    await prompts.autofillOffered(page);
    await inOtherTab(page, (tab) => tab.goto("/webauthn/register"));
    if (way === "the button") await page.locator("#passkey-signin").click();
    if (way === "autofill") await prompts.pickFromAutofill(page);
    if (way === "the password") await signInWithPassword(page, (await signUpWithPassword(server)).username);
    await expect(page).toHaveURL("/account?tab=1");
  });
}

test("after a sign-in in another tab, the sign-in page leads on to the saved address", async ({ page, server }) => {
  await signInElsewhere(page, (await signUpWithPassword(server)).username);
  await page.goto("/login?next=/account");
  await page.getByRole("link", { name: "Continue" }).click();
  await expect(page).toHaveURL("/account");
});
