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
export function placesFor(site: Site): Place[] {
  const places: Place[] = [];
  if (!site.config.disableDefaultRegistrationPage)
    places.push({ href: "/webauthn/register", name: "passkeys", icon: "key" });
  places.push({ href: "/account", name: "account", icon: "person" });
  return places;
}
