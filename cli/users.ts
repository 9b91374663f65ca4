import type { Command } from "commander";
import { addAccount, parseFreeUsername } from "../lib/accounts/create-account.ts";
import { ADMIN_ROLE, type User } from "../lib/accounts/directory.ts";
import { requireOwnAccounts } from "../lib/accounts/guards.ts";
import { createInvitation } from "../lib/accounts/invitations.ts";
import { deleteAccount, disableAccount, enableAccount } from "../lib/accounts/lifecycle.ts";
import type { OneTimeLink } from "../lib/accounts/links.ts";
import { parseUsername } from "../lib/accounts/names.ts";
import { createRecoveryLink } from "../lib/accounts/recovery.ts";
import { changeRoles } from "../lib/accounts/roles.ts";
import { SetupError, wrongSetting } from "../lib/config/setup-error.ts";
import type { Caller, Site } from "../lib/site/site.ts";
import { promptForPassword, readPipedPassword } from "./read-password.ts";
import { withSite } from "./with-site.ts";

const PAGE_SIZE = 1000;

/** The link alone goes to standard output, for scripts. */
function printLink(purpose: string, { url, expiresAt }: OneTimeLink): void {
  console.error(`${purpose} It works once, until ${expiresAt.toISOString()}:`);
  console.log(url);
}

async function findUser(site: Site, name: string): Promise<User> {
  const user = await site.users.findByUsername(parseUsername(name));
  if (!user) throw new SetupError(`There is no user named ${JSON.stringify(name)}. See: keyturn user list`);
  return user;
}

async function add(caller: Caller, name: string, flags: { admin?: boolean; passwordStdin?: boolean }): Promise<void> {
  await parseFreeUsername(caller.site, name);
  let password: string | null = null;
  if (flags.passwordStdin) password = await readPipedPassword();
  else if (caller.site.settings.passwords) password = await promptForPassword();

  const account = await addAccount(caller, name, flags.admin ? [ADMIN_ROLE] : [], password);
  console.log(`Added ${account.username}${flags.admin ? " as an administrator" : ""}.`);
  if (password === null) printLink("This link adds their first passkey.", await createRecoveryLink(caller, account.id));
}

async function list({ site }: Caller): Promise<void> {
  requireOwnAccounts(site);
  console.log(["USERNAME", "STATE", "ROLES", "CREATED", "ID"].join("\t"));
  let page = await site.store.accounts.list({ limit: PAGE_SIZE });
  while (page.length > 0) {
    for (const { username, enabled, roles, createdAt, id } of page) {
      console.log(
        [username, enabled ? "enabled" : "disabled", roles.join(",") || "-", createdAt.toISOString(), id].join("\t"),
      );
    }
    page = await site.store.accounts.list({ after: page.at(-1)?.usernameKey, limit: PAGE_SIZE });
  }
}

/** A command that changes one user, named on the command line, and says so. */
function changing(
  change: (caller: Caller, accountId: string) => Promise<void>,
  done: string,
): (name: string) => Promise<void> {
  return (name) =>
    withSite(async (caller) => {
      const user = await findUser(caller.site, name);
      await change(caller, user.id);
      console.log(`${done} ${user.username}.`);
    });
}

async function recover(caller: Caller, name: string): Promise<void> {
  const user = await findUser(caller.site, name);
  printLink(`This link adds a passkey to the account of ${user.username}.`, await createRecoveryLink(caller, user.id));
}

async function roles(caller: Caller, name: string, flags: { add?: string[]; remove?: string[] }): Promise<void> {
  const user = await findUser(caller.site, name);
  const { add = [], remove = [] } = flags;
  const held = flags.add || flags.remove ? await changeRoles(caller, user.id, { add, remove }) : user.roles;
  if (held.length === 0) console.error(`${user.username} has no roles.`);
  for (const role of held) console.log(role);
}

async function invite({ site }: Caller, name?: string): Promise<void> {
  if (site.settings.signup === "closed") {
    throw wrongSetting("SIGNUP", "closed", "no invitation would work. Use invite, or run: keyturn user add");
  }
  printLink("This link creates an account.", await createInvitation(site, name));
}

export function addUserCommands(program: Command): void {
  const user = program
    .command("user")
    .description("add, list, disable, enable, delete or recover users, and set their roles");
  user
    .command("add <name>")
    .description("add a user, asking for their password (with PASSWORDS=off, print a link instead)")
    .option("--admin", "give them the admin role")
    .option("--password-stdin", "read the password from standard input")
    .action((name, flags) => withSite((caller) => add(caller, name, flags)));
  user
    .command("list")
    .description("list all users, tab-separated")
    .action(() => withSite(list));
  user
    .command("disable <name>")
    .description("sign a user out and keep them out")
    .action(changing(disableAccount, "Disabled"));
  user
    .command("enable <name>")
    .description("let a disabled user sign in again")
    .action(changing(enableAccount, "Enabled"));
  user
    .command("delete <name>")
    .description("delete a user for good; the name is never given out again")
    .action(changing(deleteAccount, "Deleted"));
  user
    .command("recover <name>")
    .description("print a one-time link that adds a passkey and ends the user's other sessions")
    .action((name) => withSite((caller) => recover(caller, name)));
  user
    .command("roles <name>")
    .description("print a user's roles, one on each line, after any changes")
    .usage("<name> [--add <role...>] [--remove <role...>]")
    .option("--add <role...>", "give them these roles")
    .option("--remove <role...>", "take these roles away")
    .action((name, flags) => withSite((caller) => roles(caller, name, flags)));

  program
    .command("invite [name]")
    .description("print a one-time sign-up link; a name fixes the username")
    .action((name?: string) => withSite((caller) => invite(caller, name)));
}
