import { hash } from "node:crypto";
import { verifyAuthenticationResponse } from "@simplewebauthn/server";
import { type ParsedAuthenticatorData, verifySignature } from "@simplewebauthn/server/helpers";
import type { Settings } from "../config/settings.ts";
import { Refusal } from "../refusal.ts";
import { digest } from "../secrets.ts";
import type { Site } from "../site/site.ts";
import type { Credential } from "../store/credentials.ts";
import { checkAuthenticatorData } from "./authenticator-data.ts";
import { type Assertion, toBytes } from "./bodies.ts";
import { type ClientData, checkClientData } from "./client-data.ts";
import { hasExtensions } from "./extensions.ts";
import { findPending, type Party, type SpendChallenge } from "./pending.ts";
import type { RequestTerms } from "./request-options.ts";

export interface VerifiedAssertion {
  credential: Credential;
  authenticatorData: ParsedAuthenticatorData;
  spendChallenge: SpendChallenge;
}

async function findCredential({ store }: Site, id: string): Promise<Credential> {
  const credential = await store.credentials.findById(id);
  if (credential) return credential;
  // Only `credential_deleted` lets the page tell the device to forget the passkey.
  const deleted = await store.tombstones.has("credential", digest(id));
  throw new Refusal(deleted ? "credential_deleted" : "credential_unknown", { received: id });
}

function checkOwner(credential: Credential, userHandle: string | null | undefined, terms: RequestTerms): void {
  const { id, accountId } = credential;
  const listed = terms.allowedIds.length === 0 || terms.allowedIds.includes(id);
  if (!listed || (terms.accountId !== null && terms.accountId !== accountId)) {
    throw new Refusal("credential_not_allowed", { expected: terms.allowedIds, received: id, accountId });
  }
  if (!userHandle && terms.accountId === null) throw new Refusal("user_handle_missing", { accountId });
  if (userHandle && userHandle !== credential.userHandle) {
    throw new Refusal("user_handle_mismatch", { expected: credential.userHandle, received: userHandle, accountId });
  }
}

async function isSigned(
  { id, response }: Assertion,
  { publicKey }: Credential,
  clientData: ClientData,
  settings: Settings,
): Promise<boolean> {
  const authenticatorData = toBytes(response.authenticatorData);
  if (clientData.tokenBinding || hasExtensions(authenticatorData)) {
    // Keyturn uses neither, and the full verifier refuses legal values of both. Its other checks were made already.
    const data = Buffer.concat([authenticatorData, hash("sha256", toBytes(response.clientDataJSON), "buffer")]);
    return verifySignature({ credentialPublicKey: publicKey, signature: toBytes(response.signature), data });
  }
  const { verified } = await verifyAuthenticationResponse({
    response: {
      id,
      rawId: id,
      type: "public-key",
      response: { ...response, userHandle: undefined },
      clientExtensionResults: {},
    },
    // The counter is judged later, by the update that moves it, and only once the signature holds.
    credential: { id, publicKey, counter: 0 },
    expectedChallenge: clientData.challenge,
    expectedOrigin: settings.allowedOrigins,
    expectedRPID: settings.rpId,
    requireUserVerification: settings.userVerification === "required",
  });
  return verified;
}

/** WebAuthn Level 3, section 7.2, up to the counter, which `recordUse` judges. Changes nothing. */
export async function verifyAssertion(party: Party, assertion: Assertion): Promise<VerifiedAssertion> {
  const { settings } = party.site;
  const { id, rawId, response } = assertion;
  if ((rawId ?? id) !== id) throw new Refusal("credential_id_invalid", { expected: id, received: rawId });

  const clientData = checkClientData(response.clientDataJSON, "webauthn.get", settings);
  const { terms, spendChallenge } = await findPending<RequestTerms>(party, ["authenticate"], clientData.challenge);
  const credential = await findCredential(party.site, id);
  checkOwner(credential, response.userHandle, terms);

  const authenticatorData = checkAuthenticatorData(toBytes(response.authenticatorData), {
    rpId: settings.rpId,
    presence: true,
    verification: terms.verification || settings.userVerification === "required",
  });

  const { accountId } = credential;
  const signed = await isSigned(assertion, credential, clientData, settings).catch((cause: unknown) => {
    throw new Refusal("signature_invalid", { accountId, cause });
  });
  if (!signed) throw new Refusal("signature_invalid", { accountId });
  return { credential, authenticatorData, spendChallenge };
}
