"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/button.tsx";
import { Field, VERBATIM } from "@/components/field.tsx";
import { Form } from "@/components/form.tsx";
import { Outcome } from "@/components/notice.tsx";
import { Section } from "@/components/section.tsx";
import { useChange } from "@/components/signed-in/use-change.ts";
import { useAction } from "@/components/use-action.ts";
import type { OpenInvitation } from "@/lib/accounts/open-invitations.ts";
import type { Messages } from "@/lib/i18n/translator.ts";
import { IssuedLink, type Link } from "./issued-link.tsx";
import { OpenInvitations } from "./open-invitations.tsx";

interface Props {
  invitations: OpenInvitation[];
  /** Says so when there are more than the page shows. */
  more?: string;
  text: Pick<Messages["admin"], "invite" | "link">;
}

export function InviteSection({ invitations, more, text }: Props): ReactNode {
  const change = useChange();
  const action = useAction();
  const [link, setLink] = useState<Link>();

  async function invite(username: string, form: HTMLFormElement): Promise<string> {
    setLink(undefined);
    setLink(await change<Link>("POST", "/api/admin/invitations", { username }));
    form.reset();
    return text.link.ready;
  }

  /** It may be the one that was revoked. */
  function forgetLink(): void {
    setLink(undefined);
    action.announce("");
  }

  return (
    <Section id="invite" title={text.invite.title}>
      <Form onSubmit={(field, form) => action.run("invite", () => invite(field("invitee"), form))}>
        <Field id="invitee" label={text.invite.username} hint={text.invite.hint} autoComplete="off" {...VERBATIM} />
        <Button type="submit" busy={action.busy !== null} className="sm:justify-self-start">
          {text.invite.submit}
        </Button>
      </Form>
      <Outcome of={action} />
      {link && <IssuedLink link={link} text={text.link} />}
      <OpenInvitations invitations={invitations} text={text} onRevoked={forgetLink} />
      {more && <p className="text-sm text-muted">{more}</p>}
    </Section>
  );
}
