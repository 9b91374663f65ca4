import type { PublicKeyCredentialCreationOptionsJSON } from "@simplewebauthn/server";
import { Refusal } from "../refusal.ts";
import { digest } from "../secrets.ts";
import type { Caller, Site } from "../site/site.ts";
import type { Registration } from "../webauthn/bodies.ts";
import { issueCreationOptions } from "../webauthn/creation-options.ts";
import type { Party } from "../webauthn/pending.ts";
import { verifyRegistration } from "../webauthn/verify-registration.ts";
import { recordActivity } from "./activity.ts";
import { savePasskey } from "./add-passkey.ts";
import type { User } from "./directory.ts";
import { changeAccount } from "./guards.ts";
import { createLink, isUsable, type OneTimeLink } from "./links.ts";
import type { Proof } from "./proof.ts";
import { recoveryCodeHash } from "./recovery-codes.ts";
import { userEntityOf } from "./user-entity.ts";

/** A recovery code as it was typed, or the token of a recovery link. */
export type RecoverySecret = { code: string } | { token: string };

/** Replaces any earlier link for the account. */
export function createRecoveryLink(caller: Caller, accountId: string): Promise<OneTimeLink> {
  const { site } = caller;
  return changeAccount(site, accountId, async (user) => {
    if (!user.enabled) throw new Refusal("account_disabled", { accountId });
    await site.store.tokens.deleteByAccount(accountId, "recovery_link");
    await recordActivity(caller, accountId, "recovery_link_created");
    return createLink(site, {
      kind: "recovery_link",
      path: "/recover",
      lifeSeconds: site.settings.recoveryLinkSeconds,
      accountId,
    });
  });
}

/** Whose secret this is. Spends nothing, so a mail scanner or a cancelled prompt costs nobody their way in. */
export async function checkRecovery(site: Site, secret: RecoverySecret): Promise<{ user: User; tokenHash: string }> {
  const isCode = "code" in secret;
  const tokenHash = isCode ? recoveryCodeHash(secret.code) : digest(secret.token);
  const token = await site.store.tokens.find(tokenHash);
  const accountId = isUsable(token, [isCode ? "recovery_code" : "recovery_link"]) ? token.accountId : null;
  const user = accountId ? await site.users.findById(accountId) : null;
  if (!user) throw new Refusal(isCode ? "recovery_code_invalid" : "link_invalid");
  if (!user.enabled) throw new Refusal("account_disabled", { accountId: user.id });
  return { user, tokenHash };
}

/** The limit on passkeys does not apply here: a full account must still be recoverable. */
export async function beginRecovery(
  party: Party,
  secret: RecoverySecret,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const { user, tokenHash } = await checkRecovery(party.site, secret);
  return issueCreationOptions(party, { purpose: "recover", entity: await userEntityOf(party.site, user), tokenHash });
}

export async function finishRecovery(party: Party, registration: Registration): Promise<Proof> {
  const { store, users } = party.site;
  const { credential, terms } = await verifyRegistration(party, registration, ["recover"]);
  const { accountId } = credential;
  const user = await users.findById(accountId);
  if (!user) throw new Refusal("link_invalid", { accountId });

  return {
    user,
    via: `passkey:${credential.id}`,
    detail: credential.label,
    newPasskey: true,
    async commit() {
      const token = terms.tokenHash === null ? null : await store.tokens.take(terms.tokenHash);
      if (!isUsable(token, ["recovery_code", "recovery_link"])) throw new Refusal("link_invalid", { accountId });
      await savePasskey(party, credential);
      await store.sessions.deleteByAccount(accountId);
      await recordActivity(party, accountId, "account_recovered");
    },
  };
}
