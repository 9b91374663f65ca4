import { Refusal } from "../refusal.ts";
import type { Site } from "../site/site.ts";
import { ADMIN_ROLE, type User } from "./directory.ts";

/** Held by whatever adds or removes an administrator. Take it before the account's own lock. */
export const ADMINISTRATORS_LOCK = "administrators";

/** False when `keyturn.config.ts` brings its own user directory. */
export function managesAccounts(site: Site): boolean {
  return site.config.users === undefined;
}

export function requireOwnAccounts(site: Site): void {
  if (!managesAccounts(site)) throw new Refusal("managed_elsewhere");
}

export function requirePasswords(site: Site): void {
  if (!site.settings.passwords) throw new Refusal("passwords_off");
}

export function canUsePassword(site: Site, user: User): boolean {
  return site.settings.passwords && user.hasPassword;
}

/** Runs a change under the account's lock, with the account as it is now. */
export function changeAccount<T>(site: Site, accountId: string, change: (user: User) => Promise<T>): Promise<T> {
  return site.store.transaction(accountId, async () => {
    const user = await site.users.findById(accountId);
    if (!user) throw new Refusal("account_unknown", { received: accountId });
    return change(user);
  });
}

/** `changeAccount` for a change that would take an administrator away: it refuses to take the last. */
export function changeUnlessLastAdministrator<T>(
  site: Site,
  accountId: string,
  change: (user: User) => Promise<T>,
): Promise<T> {
  return site.store.transaction(ADMINISTRATORS_LOCK, () =>
    changeAccount(site, accountId, async (user) => {
      const administers = user.enabled && user.roles.includes(ADMIN_ROLE);
      if (administers && !(await site.store.accounts.anyEnabledWithRole(ADMIN_ROLE, accountId))) {
        throw new Refusal("last_administrator", { accountId });
      }
      return change(user);
    }),
  );
}
