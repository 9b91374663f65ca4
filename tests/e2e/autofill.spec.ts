import en from "../../messages/en.json" with { type: "json" };
import { signUp } from "../support/client.ts";
import { addAuthenticator, alertIn, expect, heading, holdRequests, test } from "../support/pages.ts";

const OPTIONS = "/webauthn/authenticate/options";
const showTabAgain = (page) => page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));

test("a passkey picked from the username's suggestions signs in, with no click", async ({ page, server }) => {
  await (await addAuthenticator(page)).hold((await signUp(server)).passkey);
  const release = await holdRequests(page, OPTIONS);
  await page.goto("/account#devices");
  await expect(page.locator("#username")).toHaveAttribute("autocomplete", "username webauthn");
  release();
  await expect(page).toHaveURL("/account#devices");
});

test("the page is busy while a picked passkey is checked", async ({ page, prompts, owner }) => {
  const release = await holdRequests(page, "/login/webauthn");
  await page.goto("/login");
  await prompts.pickFromAutofill(page);
  await expect(page.locator("#passkey-signin")).toHaveAttribute("aria-busy", "true");
  release();
  await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
});

test("the request is renewed before its challenge expires", async ({ page, server, prompts, owner }) => {
  await page.clock.install();
  await page.goto("/login");
  await prompts.autofillOffered(page);
  await server.sql('UPDATE "PendingOptions" SET "expiresAt" = ?', new Date(Date.now() - 1000));
  await page.clock.fastForward("04:30");
  await expect.poll(prompts.conditional).toHaveLength(2);
  await prompts.pickFromAutofill(page);
  await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
});

test("the request is renewed when the tab is shown again", async ({ page, prompts, device: _ }) => {
  await page.goto("/login");
  await prompts.autofillOffered(page);
  await showTabAgain(page);
  await expect.poll(prompts.conditional).toHaveLength(2);
  await expect(page.locator("#error")).toBeEmpty();
});

test("a pick that comes too late says so, and the next works", async ({ page, server, prompts, owner }) => {
  await page.goto("/login");
  await prompts.autofillOffered(page);
  await server.sql('UPDATE "PendingOptions" SET "expiresAt" = ?', new Date(Date.now() - 1000));
  await prompts.pickFromAutofill(page);
  await expect(alertIn(page)).toHaveText(en.errors.challenge_expired);
  await prompts.pickFromAutofill(page);
  await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
  expect(prompts.signals).toEqual([]);
});

test("options that arrive after a click on the button start no request", async ({ page, prompts, owner }) => {
  const releaseOptions = await holdRequests(page, OPTIONS, { times: 1 });
  const releaseAnswer = await holdRequests(page, "/login/webauthn");
  const asked = page.waitForRequest(`**${OPTIONS}`);
  await page.goto("/login");
  const late = await asked;
  await page.locator("#passkey-signin").click();
  await expect.poll(prompts.modal).toHaveLength(1);
  releaseOptions();
  await (await late.response()).finished();
  await expect(page.locator("#error")).toBeEmpty();
  releaseAnswer();
  await expect(heading(page, `Welcome, ${owner.username}`)).toBeVisible();
  expect(prompts.conditional()).toEqual([]);
});

test("autofill comes back after the button fails", async ({ page, server, prompts, device }) => {
  await page.goto("/login");
  await prompts.autofillOffered(page);
  await page.locator("#passkey-signin").click();
  await expect(alertIn(page)).toHaveText(en.shared.failures.not_used);
  const { passkey, username } = await signUp(server);
  await device.hold(passkey);
  await prompts.pickFromAutofill(page);
  await expect(heading(page, `Welcome, ${username}`)).toBeVisible();
});

for (const [name, failure] of [
  ["NotAllowedError", "not_used"],
  ["AbortError", "not_used"],
  ["InvalidStateError", "not_used"],
  ["NotSupportedError", "unsuitable_device"],
]) {
  test(`${name} is quiet in the background, is retried a few times, and is explained on a click`, async ({
    page,
    device: _,
  }) => {
    // With the clock stopped, a slow machine cannot make a failure look like a person's choice.
    await page.clock.setFixedTime(new Date());
    await page.addInitScript((errorName) => {
      window.attempts = 0;
      navigator.credentials.get = async () => {
        window.attempts += 1;
        throw new DOMException("Refused", errorName);
      };
    }, name);
    await page.goto("/login");
    await page.waitForLoadState("networkidle");
    await expect.poll(() => page.evaluate("attempts")).toBe(3);
    await expect(page.locator("#error")).toBeEmpty();
    await showTabAgain(page);
    await expect.poll(() => page.evaluate("attempts")).toBe(4);
    await page.locator("#passkey-signin").click();
    await expect(alertIn(page)).toHaveText(en.shared.failures[failure]);
  });
}
