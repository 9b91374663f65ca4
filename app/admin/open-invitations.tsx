"use client";

import type { ReactNode } from "react";
import { DialogButton } from "@/components/dialog-button.tsx";
import { fill } from "@/components/fill.ts";
import { LocalTime } from "@/components/local-time.tsx";
import { Outcome } from "@/components/notice.tsx";
import { useChange } from "@/components/signed-in/use-change.ts";
import { useAction } from "@/components/use-action.ts";
import type { OpenInvitation } from "@/lib/accounts/open-invitations.ts";
import type { Messages } from "@/lib/i18n/translator.ts";

interface Props {
  invitations: OpenInvitation[];
  text: Pick<Messages["admin"], "invite" | "link">;
  onRevoked(): void;
}

export function OpenInvitations({ invitations, text: { invite: text, link }, onRevoked }: Props): ReactNode {
  const change = useChange();
  const action = useAction();

  async function revoke(id: string): Promise<void> {
    await change("DELETE", `/api/admin/invitations/${id}`);
    onRevoked();
    action.announce(text.revoked);
  }

  return (
    <>
      <Outcome of={action} />
      {invitations.length > 0 && (
        <>
          <h3 id="open-invitations" className="mt-2 font-medium">
            {text.open}
          </h3>
          <ul aria-labelledby="open-invitations" className="rows">
            {invitations.map(({ id, username, expiresAt }) => (
              <li key={id} className="flex items-center justify-between gap-3">
                <p className="min-w-0">
                  <bdi className="block font-medium">{username ?? text.anyName}</bdi>
                  <span className="text-sm text-muted">
                    {link.expires} {expiresAt && <LocalTime at={expiresAt} />}
                  </span>
                </p>
                <DialogButton
                  look="quietDanger"
                  label={text.revoke}
                  fullLabel={fill(text.revokeNamed, { name: username ?? text.anyName })}
                  title={text.revokeTitle}
                  submitLabel={text.revoke}
                  destructive
                  onSubmit={() => revoke(id)}
                >
                  <p className="text-muted">{text.revokeWarning}</p>
                </DialogButton>
              </li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}
