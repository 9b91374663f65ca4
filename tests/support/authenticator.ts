import { generateKeyPairSync, hash, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

export const ES256 = -7;
export const ED25519 = -8;
export const RS256 = -257;

const FLAG_BITS = { up: 0x01, uv: 0x04, be: 0x08, bs: 0x10, at: 0x40, ed: 0x80 };
const fromBase64 = (text) => Buffer.from(text, "base64url");
const toBase64 = (bytes) => Buffer.from(bytes).toString("base64url");
const toCbor = (value) => (value instanceof Uint8Array ? value : isoCBOR.encode(value));

function newKeyPair(algorithm) {
  if (algorithm === ED25519) return generateKeyPairSync("ed25519");
  if (algorithm === RS256) return generateKeyPairSync("rsa", { modulusLength: 2048 });
  return generateKeyPairSync("ec", { namedCurve: "P-256" });
}

function coseKey(publicKey, algorithm) {
  const jwk = publicKey.export({ format: "jwk" });
  const [keyType, ...parameters] = {
    OKP: () => [1, 6, fromBase64(jwk.x)],
    EC: () => [2, 1, fromBase64(jwk.x), fromBase64(jwk.y)],
    RSA: () => [3, fromBase64(jwk.n), fromBase64(jwk.e)],
  }[jwk.kty]();
  return new Map([[1, keyType], [3, algorithm], ...parameters.map((value, index) => [-1 - index, value])]);
}

function bigEndian(value, length) {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntBE(value, 0, length);
  return bytes;
}

/**
 * One passkey in software, which really signs. `create` and `get` answer options as a browser would.
 * Both take changes that make the answer odd or wrong: `origin`, `rpId`, `flags`, `counter`, `clientData` (members to
 * add or replace), `spell` (rewrites the client data's JSON text) and `extensions` (a CBOR map, or its bytes);
 * `create` also `coseKey` and `attest`, and `get` also `userHandle`.
 */
export class Passkey {
  constructor({ algorithm = ES256, id = randomBytes(32), aaguid = Buffer.alloc(16), flags = {}, counts = true } = {}) {
    const { publicKey, privateKey } = newKeyPair(algorithm);
    Object.assign(this, { algorithm, privateKey, aaguid, counts, counter: 0, id: toBase64(id) });
    this.flags = { up: true, uv: true, ...flags };
    this.coseKey = coseKey(publicKey, algorithm);
  }

  sign(authenticatorData, clientDataJSON) {
    const signed = Buffer.concat([authenticatorData, hash("sha256", clientDataJSON, "buffer")]);
    return sign(this.algorithm === ED25519 ? null : "sha256", signed, this.privateKey);
  }

  create(options, changes = {}) {
    this.userHandle = options.user.id;
    const id = fromBase64(this.id);
    const key = toCbor(changes.coseKey ?? this.coseKey);
    const attested = Buffer.concat([this.aaguid, bigEndian(id.length, 2), id, key]);
    const authData = this.#authenticatorData(options.rp.id, changes, attested);
    const clientDataJSON = clientData("webauthn.create", options, changes);
    const [fmt, attStmt] = changes.attest?.(authData, clientDataJSON) ?? ["none", new Map()];
    return this.#credential({
      attestationObject: toBase64(isoCBOR.encode(new Map(Object.entries({ fmt, attStmt, authData })))),
      clientDataJSON: toBase64(clientDataJSON),
      transports: ["internal", "hybrid"],
    });
  }

  get(options, changes = {}) {
    if (this.counts && changes.counter === undefined) this.counter += 1;
    const authenticatorData = this.#authenticatorData(options.rpId, changes);
    const clientDataJSON = clientData("webauthn.get", options, changes);
    return this.#credential({
      authenticatorData: toBase64(authenticatorData),
      clientDataJSON: toBase64(clientDataJSON),
      signature: toBase64(this.sign(authenticatorData, clientDataJSON)),
      userHandle: "userHandle" in changes ? changes.userHandle : this.userHandle,
    });
  }

  #credential(response) {
    const { id } = this;
    return {
      id,
      rawId: id,
      type: "public-key",
      response,
      clientExtensionResults: {},
      authenticatorAttachment: "platform",
    };
  }

  #authenticatorData(rpId, changes, attested = Buffer.alloc(0)) {
    const flags = { ...this.flags, at: attested.length > 0, ed: Boolean(changes.extensions), ...changes.flags };
    return Buffer.concat([
      hash("sha256", changes.rpId ?? rpId, "buffer"),
      Buffer.of(Object.entries(FLAG_BITS).reduce((byte, [name, bit]) => (flags[name] ? byte | bit : byte), 0)),
      bigEndian(changes.counter ?? this.counter, 4),
      attested,
      changes.extensions ? toCbor(changes.extensions) : Buffer.alloc(0),
    ]);
  }
}

function clientData(type, { challenge }, { origin, clientData, spell = (json) => json }) {
  return Buffer.from(spell(JSON.stringify({ type, challenge, origin, crossOrigin: false, ...clientData })));
}
