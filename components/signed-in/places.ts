import { ADMIN_ROLE, type User } from "@/lib/accounts/directory.ts";
import type { Messages } from "@/lib/i18n/translator.ts";
import type { Site } from "@/lib/site/site.ts";
import type { IconName } from "../icon.tsx";

interface Place {
  href: string;
  /** Its key under `nav` and under `home.places` in `messages/`. */
  name: keyof Messages["home"]["places"];
  icon: IconName;
}

/** What the navigation and the home page link to. */
export function placesFor(site: Site, user: User): Place[] {
  const places: Place[] = [];
  if (!site.config.disableDefaultRegistrationPage)
    places.push({ href: "/webauthn/register", name: "passkeys", icon: "key" });
  places.push({ href: "/account", name: "account", icon: "person" });
  if (user.roles.includes(ADMIN_ROLE)) places.push({ href: "/admin", name: "admin", icon: "shield" });
  return places;
}
