"use client";

import { type ReactNode, useState } from "react";
import { CardPage } from "@/components/card-page.tsx";
import { BackToSignIn, LinkPending } from "@/components/link-pending.tsx";
import { NeedsScript } from "@/components/needs-script.tsx";
import { useHydrated } from "@/components/use-hydrated.ts";
import { forgetLink, useLink } from "@/components/use-link.ts";
import type { Messages } from "@/lib/i18n/translator.ts";
import { CodesOffer } from "./codes-offer.tsx";
import { type SignedUp, SignUpForm } from "./sign-up-form.tsx";

interface Props {
  mode: "open" | "invite" | "closed";
  /** Null when the site has no passwords. */
  passwordHint: string | null;
  notice: ReactNode;
  text: Messages["signup"];
  codesText: Messages["codes"];
}

/** Chooses the step. The server cannot: a link's token is in the fragment, which only the browser sees. */
export function SignUp({ mode, passwordHint, notice, text, codesText }: Props): ReactNode {
  const link = useLink<{ kind: "setup" | "invitation"; username: string | null }>("/api/signup/link");
  const [signedIn, setSignedIn] = useState<SignedUp>();
  const hydrated = useHydrated();

  if (signedIn) return <CodesOffer {...signedIn} text={codesText} />;
  // Until the fragment can be read, someone with an invitation must not be told that they need one.
  if (!hydrated && mode !== "open") return <LinkPending title={text.title} />;
  if (link.state === "checking" || link.state === "refused")
    return <LinkPending title={text.title} error={link.error} />;

  const good = link.state === "good" ? link : null;
  const setup = good?.facts.kind === "setup";
  const admitted = good !== null || mode === "open";
  const lead = { open: text.lead, invite: text.inviteOnly, closed: text.closed }[admitted ? "open" : mode];
  return (
    <CardPage
      title={setup ? text.setupTitle : text.title}
      lead={setup ? text.setupLead : lead}
      footer={<BackToSignIn />}
    >
      {notice}
      <NeedsScript />
      {admitted && (
        <SignUpForm
          token={good?.token}
          fixedUsername={good?.facts.username ?? undefined}
          passwordHint={setup ? null : passwordHint}
          text={text}
          onSignedIn={(signedUp) => {
            setSignedIn(signedUp);
            forgetLink();
          }}
        />
      )}
    </CardPage>
  );
}
