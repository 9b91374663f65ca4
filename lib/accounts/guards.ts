import { Refusal } from "../refusal.ts";
import type { Site } from "../site/site.ts";
import { ADMIN_ROLE, type User } from "./directory.ts";

/** Held by whatever depends on who the administrators are. Take it before the lock of any account that exists. */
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

/**
 * Call it under the account's lock, with the session that asked for the change, if one did.
 * Otherwise a thief's request that was already under way could add a way in just after the owner signed them out.
 */
export async function requireStillSignedIn({ store }: Site, sessionId: string | undefined): Promise<void> {
  if (sessionId !== undefined && !(await store.sessions.findById(sessionId))) {
    throw new Refusal("unauthenticated", { received: "a session that ended while its request was under way" });
  }
}

/** `changeAccount` for a change that may take an administrator away. Such changes run one at a time. */
export function changeAdministrators<T>(site: Site, accountId: string, change: (user: User) => Promise<T>): Promise<T> {
  return site.store.transaction(ADMINISTRATORS_LOCK, () => changeAccount(site, accountId, change));
}

/** Refuses when `user` is the only enabled administrator. Call it inside `changeAdministrators`. */
export async function requireAnotherAdministrator({ store }: Site, user: User): Promise<void> {
  const administers = user.enabled && user.roles.includes(ADMIN_ROLE);
  if (administers && !(await store.accounts.anyEnabledWithRole(ADMIN_ROLE, user.id))) {
    throw new Refusal("last_administrator", { accountId: user.id });
  }
}
