import { SetupError } from "../lib/config/setup-error.ts";
import { decodeTextFile, requireDecoded } from "../lib/config/text-file.ts";
import { LIMITS } from "../lib/limits.ts";
import { Refusal } from "../lib/refusal.ts";

export async function readPipedPassword(): Promise<string> {
  // A terminal would show what is typed.
  if (process.stdin.isTTY) return promptForPassword();
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > LIMITS.bodyBytes) throw new Refusal("password_invalid");
  }
  const password = requireDecoded(decodeTextFile(bytes), "The password").replace(/\n+$/, "");
  if (!password) throw new SetupError("Standard input held no password. Nothing was changed.");
  return password;
}

export async function promptForPassword(): Promise<string> {
  if (!process.stdin.isTTY) {
    throw new SetupError("There is no terminal to ask for a password on. Pipe it in, with --password-stdin.");
  }
  const { default: ask } = await import("@inquirer/password");
  const askFor = (message: string): Promise<string> =>
    ask({ message }).catch(() => {
      throw new SetupError("Cancelled. Nothing was changed.");
    });
  const password = await askFor("Password:");
  if (password !== (await askFor("Once more:"))) throw new SetupError("The passwords differ. Nothing was changed.");
  return password;
}
