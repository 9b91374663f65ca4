import type { OneTimeLink } from "../lib/accounts/links.ts";

/** The link alone goes to standard output, for scripts. */
export function printLink(purpose: string, { url, expiresAt }: OneTimeLink): void {
  console.error(`${purpose} It works once, until ${expiresAt.toISOString()}:`);
  console.log(url);
}
