import { beforeAll, expect, test } from "vitest";
import { expectRefusal, secondsAgo, useServer } from "../support/api.ts";
import { Passkey } from "../support/authenticator.ts";
import { Client, must, signUp } from "../support/client.ts";

const server = useServer();
let passkey;
let accountId;
beforeAll(async () => {
  // It never counts, so only the challenge stands between it and a replay.
  ({ passkey, id: accountId } = await signUp(server, { passkey: new Passkey({ counts: false }) }));
});

const challengeOf = ({ response }) => JSON.parse(Buffer.from(response.clientDataJSON, "base64url")).challenge;
const outcomes = (answers) => answers.map(({ json }) => json.error ?? "accepted").sort();
const onceInTwenty = ["accepted", ...Array(19).fill("challenge_unknown")];

function expireAt(date, credential) {
  return server.sql('UPDATE "PendingOptions" SET "expiresAt" = ? WHERE "challenge" = ?', date, challengeOf(credential));
}

test("an assertion cannot be sent again, even with the cookies from before", async () => {
  const client = new Client(server);
  const body = await client.assertion(passkey);
  const thief = client.copy();
  must(200, await client.post("/login/webauthn", body));
  for (const again of [client, thief])
    expectRefusal(await again.post("/login/webauthn", body), 401, "challenge_unknown");
  expect(await thief.me()).toBeNull();
});

test("twenty concurrent replays of an assertion give exactly one sign-in", async () => {
  const client = new Client(server);
  const body = await client.assertion(passkey);
  const before = await server.count("Session", '"accountId" = ?', accountId);
  const send = () => client.copy().post("/login/webauthn", body, { csrf: client.token });
  expect(outcomes(await Promise.all(Array.from({ length: 20 }, send)))).toEqual(onceInTwenty);
  expect(await server.count("Session", '"accountId" = ?', accountId)).toBe(before + 1);
});

test("twenty passkeys made for one challenge give exactly one registration", async () => {
  const { client, id } = await signUp(server);
  const options = (await client.post("/webauthn/register/options")).json;
  const send = () =>
    client.post("/webauthn/register", { publicKey: { credential: new Passkey().create(options, server) } });
  expect(outcomes(await Promise.all(Array.from({ length: 20 }, send)))).toEqual(onceInTwenty);
  expect(await server.count("Credential", '"accountId" = ?', id)).toBe(2);
});

test("a refused answer leaves its challenge for the right one, even when the refusal comes last", async () => {
  const { client, passkey: counting } = await signUp(server);
  must(200, await client.signIn(counting, { counter: 10 }));
  const options = (await client.post("/webauthn/authenticate/options")).json;
  const answer = (counter) => client.post("/login/webauthn", counting.get(options, { origin: server.origin, counter }));
  expectRefusal(await answer(9), 401, "counter_regressed");
  must(200, await answer(11));
  expectRefusal(await answer(12), 401, "challenge_unknown");

  const creation = (await client.post("/webauthn/register/options")).json;
  const register = (made) =>
    client.post("/webauthn/register", { publicKey: { credential: made.create(creation, server) } });
  expectRefusal(await register(counting), 400, "credential_exists");
  must(200, await register(new Passkey()));
});

test("another browser can neither use a challenge nor spend it", async () => {
  const client = new Client(server);
  const body = await client.assertion(passkey);
  expectRefusal(await new Client(server).post("/login/webauthn", body), 401, "challenge_unknown");
  must(200, await client.post("/login/webauthn", body));
});

test("the same user's other browser cannot finish a registration", async () => {
  const [first, second] = [new Client(server), new Client(server)];
  for (const client of [first, second]) must(200, await client.signIn(passkey));
  const body = await first.registration(new Passkey());
  expectRefusal(await second.post("/webauthn/register", body), 400, "challenge_unknown");
});

test("a challenge serves only its purpose", async () => {
  const { client, passkey } = await signUp(server);
  const challengeFrom = async (path) => ({ clientData: { challenge: (await client.post(path)).json.challenge } });
  const forCreation = await challengeFrom("/webauthn/register/options");
  const forSignIn = await challengeFrom("/webauthn/authenticate/options");
  expectRefusal(await client.signIn(passkey, forCreation), 401, "challenge_unknown");
  expectRefusal(await client.register(new Passkey(), forSignIn), 400, "challenge_unknown");
});

test("a registration begun by one user cannot be finished by the next in that browser", async () => {
  const { client } = await signUp(server);
  const added = new Passkey();
  const body = await client.registration(added);
  await client.signOut();
  must(200, await client.signIn(passkey));
  expectRefusal(await client.post("/webauthn/register", body), 400, "challenge_unknown");
  expect(await server.count("Credential", '"id" = ?', added.id)).toBe(0);
});

test("an answer just inside the lifetime passes, and one outside is told that it expired", async () => {
  const client = new Client(server);
  const [late, inTime] = [await client.assertion(passkey), await client.assertion(passkey)];
  await expireAt(secondsAgo(1), late);
  expectRefusal(await client.post("/login/webauthn", late), 401, "challenge_expired");
  await expireAt(secondsAgo(-20), inTime);
  must(200, await client.post("/login/webauthn", inTime));

  const registration = await client.registration(new Passkey());
  await expireAt(secondsAgo(1), registration.publicKey.credential);
  expectRefusal(await client.post("/webauthn/register", registration), 400, "challenge_expired");
});

test("the stored challenge and its cookie last at least as long as the timeout says", async () => {
  const client = new Client(server);
  const due = secondsAgo(-300);
  const challenge = challengeOf(await client.assertion(passkey));
  const where = '"challenge" = ? AND "expiresAt" BETWEEN ? AND ?';
  expect(await server.count("PendingOptions", where, challenge, due, secondsAgo(-300))).toBe(1);
  const [cookie] = client.jar.getCookiesSync(server.origin);
  expect(cookie.maxAge).toBeGreaterThanOrEqual(300);
});

test.each([
  ["the older", [0, 1]],
  ["the newer", [1, 0]],
])("two tabs both sign in, %s first", async (_, order) => {
  const client = new Client(server);
  const bodies = [await client.assertion(passkey), await client.assertion(passkey)];
  for (const tab of order) must(200, await client.post("/login/webauthn", bodies[tab]));
});

test("tabs that open together on an empty jar each keep their token and their challenge", async () => {
  const client = new Client(server);
  const tokens = (await Promise.all([client.get("/csrf"), client.get("/csrf")])).map(({ json }) => json.token);
  const asked = await Promise.all(
    tokens.map((csrf) => client.post("/webauthn/authenticate/options", undefined, { csrf })),
  );
  for (const answer of asked)
    must(200, await client.post("/login/webauthn", passkey.get(must(200, answer).json, server)));
});

test("a browser keeps its 32 newest challenges, and costs no other browser any", async () => {
  const [client, bystander] = [new Client(server), new Client(server)];
  const untouched = await bystander.assertion(passkey);
  const before = await server.count("PendingOptions");
  const bodies = [];
  while (bodies.length < 40) bodies.push(await client.assertion(passkey));
  expect(await server.count("PendingOptions")).toBeLessThanOrEqual(before + 32);
  expectRefusal(await client.post("/login/webauthn", bodies[0]), 401, "challenge_unknown");
  must(200, await client.post("/login/webauthn", bodies[12]));
  must(200, await bystander.post("/login/webauthn", untouched));
});

test("the sweep removes expired challenges, and the oldest beyond 100,000", async () => {
  const client = new Client(server);
  const [stale, live] = [await client.assertion(passkey), await client.assertion(passkey)];
  await expireAt(secondsAgo(3600), stale);
  await server.restart();
  expect(await server.count("PendingOptions", '"challenge" = ?', challengeOf(stale))).toBe(0);

  await server.sql(`INSERT INTO "PendingOptions" ("challenge", "browserId", "purpose", "terms", "expiresAt")
    WITH RECURSIVE flood(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM flood WHERE n < 100001)
    SELECT 'c' || n, 'b' || n, 'authenticate', '{}', '${secondsAgo(-100).toISOString().replace("Z", "+00:00")}' FROM flood`);
  await server.restart();
  expect(await server.count("PendingOptions")).toBeLessThanOrEqual(100_000);
  must(200, await client.post("/login/webauthn", live));
});
