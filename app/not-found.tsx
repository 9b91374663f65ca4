import type { ReactNode } from "react";
import { CardPage } from "@/components/card-page.tsx";
import { pageText, pageTitle } from "@/lib/i18n/page-text.ts";

export const generateMetadata = pageTitle((messages) => messages.notFound.title);

export default async function NotFoundPage(): Promise<ReactNode> {
  const { t } = await pageText();
  return (
    <CardPage title={t("notFound.title")} lead={t("notFound.lead")}>
      <a href="/" className="button button-primary">
        {t("notFound.home")}
      </a>
    </CardPage>
  );
}
