import { expect, test } from "vitest";
import { parseEnvFile } from "../../lib/config/environment.ts";
import { misspeltSettings } from "../../lib/config/misspelt.ts";

test.each([
  ["USER_VERIFCATION", "USER_VERIFICATION"],
  ["ALLOWED_ORIGIN", "ALLOWED_ORIGINS"],
  ["DATABASE_URI", "DATABASE_URL"],
  ["SIGN_UP", "SIGNUP"],
  ["SINGUP", "SIGNUP"],
  ["APP_ULR", "APP_URL"],
  ["PROT", "PORT"],
  ["APPURL", "APP_URL"],
  ["RPID", "RP_ID"],
  ["PASSWORD", "PASSWORDS"],
  ["METRICS_HOTS", "METRICS_HOST"],
  ["app_url", "APP_URL"],
])("%s is taken for %s, and its value is not shown", (typed, meant) => {
  expect(misspeltSettings({ [typed]: "secret", ...(typed !== "app_url" && { [meant]: "" }) })).toEqual([
    `${typed} is not a setting, and is ignored. Did you mean ${meant}?`,
  ]);
});

test("real settings and other programs' names pass", () => {
  const names = ["APP_URL", "PORT", "HOME", "HOSTNAME", "PATH", "POST", "PGPASSWORD", "APP_HOST", "XDG_DATA_DIRS"];
  expect(misspeltSettings(Object.fromEntries(names.map((name) => [name, "x"])))).toEqual([]);
});

test("in .env, small letters are no mistake, and a mistake is named once", () => {
  expect(misspeltSettings(parseEnvFile(Buffer.from("app_url=x\nsign_up=closed")))).toEqual([
    expect.stringMatching(/^SIGN_UP is not/),
  ]);
});
