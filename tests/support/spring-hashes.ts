import { argon2Sync, pbkdf2Sync, randomBytes, scryptSync } from "node:crypto";
import { hashSync } from "@node-rs/bcrypt";

function pbkdf2(password, saltBytes, rounds, digest) {
  const salt = randomBytes(saltBytes);
  return Buffer.concat([salt, pbkdf2Sync(password, salt, rounds, 32, digest)]).toString("hex");
}

function scrypt(password, log2N, saltBytes) {
  const salt = randomBytes(saltBytes);
  const key = scryptSync(password, salt, 32, { N: 2 ** log2N, r: 8, p: 1, maxmem: 2 ** 27 });
  return `$${((log2N << 16) | (8 << 8) | 1).toString(16)}$${salt.toString("base64")}$${key.toString("base64")}`;
}

function argon2(message, memory, passes) {
  const nonce = randomBytes(16);
  const tag = argon2Sync("argon2id", { message, nonce, memory, passes, parallelism: 1, tagLength: 32 });
  const bare = (bytes) => bytes.toString("base64").replaceAll("=", "");
  return `$argon2id$v=19$m=${memory},t=${passes},p=1$${bare(nonce)}$${bare(tag)}`;
}

// The three versions compute the same hash.
export const bcrypt = (password, version = "2a") => `$${version}${hashSync(password, 4).slice(3)}`;

/** What each of Spring's encoders stores for a password. */
export const ENCODERS = {
  "bcrypt 2a": (password) => `{bcrypt}${bcrypt(password)}`,
  "bcrypt 2b": (password) => `{bcrypt}${bcrypt(password, "2b")}`,
  "bcrypt 2y": (password) => `{bcrypt}${bcrypt(password, "2y")}`,
  "bare bcrypt": (password) => bcrypt(password),
  argon2: (password) => `{argon2}${argon2(password, 4096, 3)}`,
  "argon2 5.8": (password) => `{argon2@SpringSecurity_v5_8}${argon2(password, 16_384, 2)}`,
  "bare argon2": (password) => argon2(password, 16_384, 2),
  pbkdf2: (password) => `{pbkdf2}${pbkdf2(password, 8, 185_000, "sha1")}`,
  "pbkdf2 5.8": (password) => `{pbkdf2@SpringSecurity_v5_8}${pbkdf2(password, 16, 310_000, "sha256")}`,
  scrypt: (password) => `{scrypt}${scrypt(password, 14, 64)}`,
  "scrypt 5.8": (password) => `{scrypt@SpringSecurity_v5_8}${scrypt(password, 16, 16)}`,
  "bare scrypt": (password) => scrypt(password, 14, 64),
  noop: (password) => `{noop}${password}`,
};
