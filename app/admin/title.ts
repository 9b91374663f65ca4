import type { Metadata } from "next";
import { ADMIN_ROLE } from "@/lib/accounts/directory.ts";
import { pageText } from "@/lib/i18n/page-text.ts";
import type { Messages } from "@/lib/i18n/translator.ts";
import { currentUser } from "@/lib/session/current.ts";

/** A page's `generateMetadata`. To anyone but an administrator the page is not found, and its title says the same. */
export function adminTitle(pick: (text: Messages["admin"]) => string): () => Promise<Metadata> {
  return async () => {
    const { messages } = await pageText();
    const allowed = (await currentUser())?.roles.includes(ADMIN_ROLE);
    return { title: allowed ? pick(messages.admin) : messages.notFound.title };
  };
}
