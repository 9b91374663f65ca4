import { Refusal } from "../refusal.ts";
import type { Site } from "../site/site.ts";

export interface OpenInvitation {
  id: string;
  /** The username that it fixes, if any. */
  username: string | null;
  /** The administrator's id. Null for an invitation from the command. */
  issuerId: string | null;
  expiresAt: Date | null;
}

/** Names an invitation without opening it. In hexadecimal, so that it never looks like a command's flag. */
export function invitationId(tokenHash: string): string {
  return Buffer.from(tokenHash, "base64url").toString("hex", 0, 6);
}

/** Those that are neither used nor expired, the last to expire first. */
export async function listInvitations({ store }: Site): Promise<OpenInvitation[]> {
  return (await store.tokens.list("invitation", new Date())).map(({ hash, data, accountId, expiresAt }) => ({
    id: invitationId(hash),
    username: data,
    issuerId: accountId,
    expiresAt,
  }));
}

/** Also stops a sign-up whose prompt is already open. Returns the username that the invitation fixed. */
export async function revokeInvitation({ store }: Site, id: string): Promise<string | null> {
  const open = (await store.tokens.list("invitation", new Date())).find(({ hash }) => invitationId(hash) === id);
  const revoked = open && (await store.tokens.take(open.hash));
  if (!revoked) throw new Refusal("invitation_unknown", { received: id });
  return revoked.data;
}
