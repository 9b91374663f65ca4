import { hashSync, verify } from "@node-rs/argon2";
import { expect, test, vi } from "vitest";
import { userList } from "../../lib/accounts/user-list.ts";

// The real functions, with their calls recorded.
vi.mock("@node-rs/argon2", async (original) => {
  const real = await original();
  return { ...real, verify: vi.fn(real.verify) };
});

const ada = { id: "1", username: "ada" };
const bob = { id: "2", username: "bob" };

test("an unknown name and a user without a password cost the very check that a wrong password does", async () => {
  const users = userList([bob, { ...ada, password: "right" }]);
  for (const name of ["ada", "bob", "nobody"]) expect(await users.checkPassword(name, "wrong")).toBeNull();
  const check = [expect.stringMatching(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/), "wrong"];
  expect(verify.mock.calls).toEqual([check, check, check]);
});

test("names and passwords match however they are composed", async () => {
  const users = userList([{ id: "1", username: "Zoe\u0308", password: "cafe\u0301" }]);
  for (const typed of ["caf\u00E9", "cafe\u0301"]) {
    expect(await users.checkPassword("ZO\u00CB", typed)).toMatchObject({ id: "1", username: "Zo\u00EB" });
  }
});

test("a user that is handed out holds no hash, and changing it changes no other", async () => {
  const users = userList([{ ...ada, password: "right" }]);
  (await users.findById("1")).roles.push("admin");
  const expected = { ...ada, displayName: "ada", roles: [], enabled: true, hasPassword: true };
  expect(await users.findByUsername("ada")).toEqual(expected);
});

test.each([
  ["needs an id", [{ username: "ada" }]],
  ["needs a username", [{ id: "1", username: " " }]],
  ["same id", [ada, { ...bob, id: "1" }]],
  ["same name", [ada, { ...bob, username: "ADA" }]],
  ["roles as a list", [{ ...ada, roles: "admin" }]],
  ["roles as a list", [{ ...ada, roles: ["admin,staff"] }]],
  ["empty password", [{ ...ada, password: undefined }]],
  ["whole Argon2id hash", [{ ...ada, passwordHash: "hunter2" }]],
  ["whole Argon2id hash", [{ ...ada, passwordHash: undefined }]],
  ["Keep one", [{ ...ada, password: "x", passwordHash: hashSync("x") }]],
  [
    "Use one cost",
    [
      { ...ada, password: "x" },
      { ...bob, passwordHash: hashSync("x", { timeCost: 3 }) },
    ],
  ],
])("a mistake in the list says: %s", (message, users) => {
  expect(() => userList(users)).toThrow(message);
});
