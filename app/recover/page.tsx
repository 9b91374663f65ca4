import type { ReactNode } from "react";
import { SignedInNotice } from "@/components/signed-in-notice.tsx";
import { pageText, pageTitle } from "@/lib/i18n/page-text.ts";
import { currentSite } from "@/lib/site/site.ts";
import { Recover } from "./recover.tsx";

export const generateMetadata = pageTitle((messages) => messages.recover.title);

export default async function RecoverPage(): Promise<ReactNode> {
  const { messages } = await pageText();
  return (
    <Recover
      text={messages.recover}
      notice={<SignedInNotice onwards="/account" />}
      hasPasskeysPage={!currentSite().config.disableDefaultRegistrationPage}
    />
  );
}
