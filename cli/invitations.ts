import { createInvitation } from "../lib/accounts/invitations.ts";
import { invitationId, listInvitations, revokeInvitation } from "../lib/accounts/open-invitations.ts";
import { wrongSetting } from "../lib/config/setup-error.ts";
import { digest } from "../lib/secrets.ts";
import type { Caller } from "../lib/site/site.ts";
import { printLink } from "./print-link.ts";

export async function invite({ site }: Caller, name?: string): Promise<void> {
  if (site.settings.signup === "closed") {
    throw wrongSetting("SIGNUP", "closed", "no invitation would work. Use invite, or run: keyturn user add");
  }
  printLink("This link creates an account.", await createInvitation(site, name));
}

export async function list({ site }: Caller): Promise<void> {
  console.log(["ID", "USERNAME", "EXPIRES", "BY"].join("\t"));
  for (const { id, username, expiresAt, issuerId } of await listInvitations(site)) {
    const issuer = issuerId === null ? null : await site.users.findById(issuerId);
    console.log([id, username ?? "-", expiresAt?.toISOString(), issuer?.username ?? "-"].join("\t"));
  }
}

export async function revoke({ site }: Caller, idOrLink: string): Promise<void> {
  const [typed = "", token] = idOrLink.trim().split("#");
  const username = await revokeInvitation(site, token ? invitationId(digest(token)) : typed.toLowerCase());
  console.log(username === null ? "Revoked the invitation." : `Revoked the invitation for ${username}.`);
}
