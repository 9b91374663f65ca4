import { randomBytes, randomUUID, randomUUIDv7 } from "node:crypto";

export const token = (bytes = 32) => randomBytes(bytes).toString("base64url");

const NOW = Date.now();

/** A date so many minutes from the start of the run, to the millisecond. */
export const minute = (offset) => new Date(NOW + offset * 60_000);

/** Quotes, wildcards, several scripts and a character beyond the first plane. */
export const ODD_TEXT = `O'Brien "%_\\; -- Zoë 山田 שלום 🔑`;

/** Starts twenty calls together, and gives their results. */
export const twentyAtOnce = (call) => Promise.all(Array.from({ length: 20 }, (_, index) => call(index)));

export const ids = (rows) => rows.map(({ id }) => id);

export const anAccount = (changes) => ({
  id: randomUUID(),
  username: "Ada",
  usernameKey: token(),
  displayName: "Ada Lovelace",
  passwordHash: null,
  passwordSetAt: null,
  roles: [],
  enabled: true,
  createdAt: minute(0),
  ...changes,
});

export const anEntity = (changes) => ({ id: token(), accountId: "ada", name: "ada", displayName: "Ada", ...changes });

export const aCredential = (changes) => ({
  id: token(),
  accountId: "ada",
  userHandle: token(),
  publicKey: new Uint8Array(randomBytes(77)),
  signCount: 0,
  userVerified: false,
  backupEligible: false,
  backupEligibleAtFirst: false,
  backedUp: false,
  transports: [],
  aaguid: randomUUID(),
  label: "Laptop",
  createdAt: minute(0),
  lastUsedAt: null,
  ...changes,
});

export const aSession = (changes) => ({
  id: randomUUIDv7(),
  tokenHash: token(),
  accountId: "ada",
  openedBy: "password",
  confirmedBy: "password",
  address: "2001:db8::1",
  userAgent: "Firefox",
  createdAt: minute(-2),
  confirmedAt: minute(-1),
  lastSeenAt: minute(0),
  ...changes,
});

export const aToken = (changes) => ({
  hash: token(),
  kind: "recovery_code",
  accountId: "ada",
  data: null,
  expiresAt: null,
  ...changes,
});

export const anActivity = (changes) => ({
  id: randomUUIDv7(),
  accountId: "ada",
  event: "passkey_added",
  detail: "",
  actor: null,
  address: "",
  at: minute(0),
  ...changes,
});

/** Stores each row with `save`, in order, and returns them. */
export async function saved(save, ...rows) {
  for (const row of rows) await save(row);
  return rows;
}
