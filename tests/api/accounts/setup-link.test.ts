import { expect, test } from "vitest";
import { begin, expireToken, outcomes, storedAndLogged, tokenLifeMinutes } from "../../support/accounts.ts";
import { expectRefusal, useServer } from "../../support/api.ts";
import { Client, must, PASSWORD, tokenOf, uniqueName } from "../../support/client.ts";

// These run in order: the site has no administrator until the fourth.
const server = useServer();
const check = (token) => new Client(server).post("/api/signup/link", { token });

test("start-up prints a link that lasts an hour, is stored hashed and survives being looked at", async () => {
  const token = tokenOf(server.setupLink);
  expect(server.setupLink).toBe(`${server.origin}/signup#${token}`);
  expect(await tokenLifeMinutes(server, token)).toBe(60);
  for (let look = 0; look < 2; look++) expect((await check(token)).json).toEqual({ kind: "setup", username: null });
  await begin(server, "/api/signup", { username: "abandoned", token });
  // Once: where start-up printed it.
  expect((await storedAndLogged(server)).split(token)).toHaveLength(2);
});

test("it makes no administrator with a password, and recovers nobody", async () => {
  const token = tokenOf(server.setupLink);
  const client = new Client(server);
  expectRefusal(
    await client.post("/api/signup/password", { username: "root", password: PASSWORD, token }),
    403,
    "forbidden",
  );
  expectRefusal(await client.post("/api/recovery/options", { token }), 400, "link_invalid");
  must(200, await check(token));
});

test("it expires, also while the prompt is open, and the next start prints another", async () => {
  const token = tokenOf(server.setupLink);
  const open = await begin(server, "/api/signup", { username: "late", token });
  await expireToken(server, token);
  expectRefusal(await check(token), 400, "link_invalid");
  expectRefusal(await open.finish(), 400, "link_invalid");
  expect(await server.count("Account")).toBe(0);

  await server.restart();
  must(200, await check(tokenOf(server.setupLink)));
});

test("two starts' links, each used several times at once, make one administrator", async () => {
  const tokens = [tokenOf(server.setupLink), tokenOf((await server.restart()).setupLink)];
  const begun = await Promise.all(
    [...tokens, ...tokens, ...tokens].map((token) => begin(server, "/api/signup", { username: uniqueName(), token })),
  );
  const answers = await Promise.all(begun.map(({ finish }) => finish()));
  expect(outcomes(answers)).toEqual(["200", ...Array(5).fill("link_invalid")]);
  expect(await server.sql('SELECT "roles" FROM "Account"')).toEqual([{ roles: "admin" }]);
  for (const token of tokens) expectRefusal(await check(token), 400, "link_invalid");
});

test("with an administrator, start-up prints no link", async () => {
  expect((await server.restart()).setupLink).toBeUndefined();
});
