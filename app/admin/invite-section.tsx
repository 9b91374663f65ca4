"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/button.tsx";
import { Field, VERBATIM } from "@/components/field.tsx";
import { Form } from "@/components/form.tsx";
import { Outcome } from "@/components/notice.tsx";
import { Section } from "@/components/section.tsx";
import { useSend } from "@/components/signed-in/account-context.tsx";
import { useAction } from "@/components/use-action.ts";
import type { Messages } from "@/lib/i18n/translator.ts";
import { IssuedLink, type Link } from "./issued-link.tsx";

export function InviteSection({ text }: { text: Pick<Messages["admin"], "invite" | "link"> }): ReactNode {
  const send = useSend();
  const action = useAction();
  const [link, setLink] = useState<Link>();

  async function invite(username: string, form: HTMLFormElement): Promise<string> {
    setLink(undefined);
    setLink(await send<Link>("POST", "/api/admin/invitations", { username }));
    form.reset();
    return text.link.ready;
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
    </Section>
  );
}
