import { describe, expect, test } from "vitest";
import { parseSettings } from "../../lib/config/settings.ts";
import { SetupError } from "../../lib/config/setup-error.ts";

const APP_URL = "https://login.example.com";
const ANDROID = `android:apk-key-hash:${"aB_-".repeat(10)}xyz`;

function mistakeIn(env) {
  try {
    parseSettings(env);
  } catch (error) {
    if (error instanceof SetupError) return error.message;
    throw error;
  }
  throw new Error("The settings were accepted.");
}

test("with no settings, the site is local and open", () => {
  expect(parseSettings({})).toMatchObject({
    origin: "http://localhost:3000",
    rpId: "localhost",
    rpName: "Keyturn",
    host: "127.0.0.1",
    signup: "open",
    passwords: true,
    userVerification: "preferred",
    challengeSeconds: 300,
    reauthSeconds: 600,
    trustedProxies: 0,
    rateLimit: true,
  });
});

test("a public address alone makes it listen everywhere, trust one proxy and ask for invitations", () => {
  expect(parseSettings({ APP_URL })).toMatchObject({
    https: true,
    host: undefined,
    trustedProxies: 1,
    signup: "invite",
  });
});

describe("as people type them", () => {
  test.each([
    ["https://login.example.com/", APP_URL],
    ["HTTPS://Login.Example.COM:443//", APP_URL],
    ["  https://login.example.com\r", APP_URL],
    ['"https://login.example.com"', APP_URL],
    ["“https://login.example.com”", APP_URL],
    ["login.example.com", APP_URL],
    ["https:/login.example.com", APP_URL],
    ["https://login.example.com\u200B", APP_URL],
    ["login.example.com:8443", `${APP_URL}:8443`],
    ["https://Bücher.example", "https://xn--bcher-kva.example"],
    ["localhost:8080", "http://localhost:8080"],
    ["http://App.Localhost:80/", "http://app.localhost"],
    ["", "http://localhost:3000"],
  ])("APP_URL=%j is %s", (typed, origin) => {
    expect(parseSettings({ APP_URL: typed })).toMatchObject({ origin, rpId: new URL(origin).hostname });
  });

  test.each(["example.com", " Example.COM ", "https://example.com/", "example.com:443"])(
    "RP_ID=%j is example.com",
    (RP_ID) => {
      expect(parseSettings({ APP_URL, RP_ID }).rpId).toBe("example.com");
    },
  );

  test.each([
    `HTTPS://Shop.Example.com:443/ , bücher.example,${ANDROID},`,
    `"https://shop.example.com", "https://bücher.example", '${ANDROID}'`,
    `"shop.example.com bücher.example\n${ANDROID}, ${APP_URL}"`,
  ])("ALLOWED_ORIGINS=%j", (ALLOWED_ORIGINS) => {
    const expected = [APP_URL, "https://shop.example.com", "https://xn--bcher-kva.example", ANDROID];
    expect(parseSettings({ APP_URL, ALLOWED_ORIGINS }).allowedOrigins).toEqual(expected);
  });

  test("switches, choices and numbers", () => {
    for (const PASSWORDS of ["OFF", " off ", "false", "No", "0"])
      expect(parseSettings({ PASSWORDS }).passwords).toBe(false);
    for (const PASSWORDS of ["On", "TRUE", "yes", "1", ""]) expect(parseSettings({ PASSWORDS }).passwords).toBe(true);
    expect(parseSettings({ USER_VERIFICATION: "Required", PORT: " '8080' ", HOST: "[::1]" })).toMatchObject({
      userVerification: "required",
      origin: "http://localhost:8080",
      host: "::1",
    });
  });
});

test.each([
  ["APP_URL", "http://127.0.0.1:3000", "http://localhost"],
  ["APP_URL", "https://192.0.2.1", "Use a domain name"],
  ["APP_URL", "https://[2001:db8::1]", "Use a domain name"],
  ["APP_URL", "0x7f.1", "Use a domain name"],
  ["APP_URL", "http://login.example.com", `Use ${APP_URL},`],
  ["APP_URL", "http://localhost.example.com", "Use https://localhost.example.com"],
  ["APP_URL", "https://login.example.com/login", `Use ${APP_URL}.`],
  ["APP_URL", "https//login.example.com", `such as ${APP_URL}`],
  ["APP_URL", "ftp://login.example.com", `such as ${APP_URL}`],
  ["APP_URL", "https://login.example.com.", "no dot at the end"],
  ["APP_URL", "https://a.example,b.example", "name one host"],
  ["RP_ID", "example.org", "Use login.example.com or example.com"],
  ["RP_ID", "com", "Use login.example.com or example.com"],
  ["RP_ID", "ample.com", "Use login.example.com or example.com"],
  ["RP_ID", "a.login.example.com", "Use login.example.com or example.com"],
  ["ALLOWED_ORIGINS", "https://*.example.com", "no wildcard"],
  ["ALLOWED_ORIGINS", "http://shop.example.com", "Use https://shop.example.com"],
  ["ALLOWED_ORIGINS", "android:apk-key-hash:", "43 base64url characters"],
  ["PORT", "65536", "from 1 to 65535"],
  ["CHALLENGE_SECONDS", "5m", "a whole number"],
  ["REAUTH_SECONDS", "0", "a whole number"],
  ["TRUSTED_PROXIES", "10.0.0.0/8", "a whole number"],
  ["USER_VERIFICATION", "discouraged", "preferred, required"],
  ["SIGNUP", "on", "open, invite, closed"],
  ["RATE_LIMIT", "100", "on or off"],
])("%s=%s is refused with its name, its value and the fix", (name, value, fix) => {
  const message = mistakeIn({ APP_URL, [name]: value });
  expect(message).toContain(`${name}="${value}": `);
  expect(message).toContain(fix);
});

test("an RP ID may not be a suffix that many owners share", () => {
  expect(mistakeIn({ APP_URL: "https://ada.github.io", RP_ID: "github.io" })).toContain("Use ada.github.io");
});

test.each([
  ["SESSION_SECRET", "hunter2"],
  ["DATABASE_URL", "mysql://ada:hunter2@db.example/keyturn"],
  ["APP_URL", "https://ada:hunter2@login.example.com"],
])("a wrong %s is named, but its secret is not repeated", (name, value) => {
  const message = mistakeIn({ [name]: value });
  expect(message).toMatch(new RegExp(`^${name}: `));
  expect(message).not.toContain("hunter2");
});
