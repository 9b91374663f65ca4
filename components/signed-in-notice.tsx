import type { ReactNode } from "react";
import { pageText } from "@/lib/i18n/page-text.ts";
import { currentUser } from "@/lib/session/current.ts";
import { Notice } from "./notice.tsx";

/** For the pages that let someone in, where a reload, the Back button or another tab can leave one who already is. */
export async function SignedInNotice({ onwards }: { onwards: string }): Promise<ReactNode> {
  const user = await currentUser();
  if (!user) return null;
  const { t } = await pageText();
  return (
    <Notice tone="info">
      <p>{t("login.signedInAs", { username: user.username })}</p>
      <p className="mt-1 flex flex-wrap gap-x-4 gap-y-1">
        <a href={onwards} className="link">
          {t("login.continue")}
        </a>
        <a href="/logout" className="link">
          {t("login.switchAccount")}
        </a>
      </p>
    </Notice>
  );
}
