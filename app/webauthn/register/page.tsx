import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { SignedInPage } from "@/components/signed-in/signed-in-page.tsx";
import { pageText, pageTitle } from "@/lib/i18n/page-text.ts";
import { requireUser } from "@/lib/session/current.ts";
import { currentSite } from "@/lib/site/site.ts";
import { summarise } from "@/lib/webauthn/summary.ts";
import { PasskeyManager } from "./passkey-manager.tsx";

export const generateMetadata = pageTitle((messages) => messages.passkeys.title);

export default async function PasskeysPage(): Promise<ReactNode> {
  const { config, store } = currentSite();
  if (config.disableDefaultRegistrationPage) notFound();
  const user = await requireUser();
  const { t, messages } = await pageText();
  const passkeys = await store.credentials.findByUser(user.id);
  return (
    <SignedInPage path="/webauthn/register" title={t("passkeys.title")} lead={t("passkeys.lead")}>
      <PasskeyManager passkeys={passkeys.map(summarise)} text={messages.passkeys} />
    </SignedInPage>
  );
}
