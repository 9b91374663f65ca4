import { buffer } from "node:stream/consumers";
import { SetupError } from "../lib/config/setup-error.ts";
import { decodeTextFile, requireDecoded } from "../lib/config/text-file.ts";

export async function readPipedPassword(): Promise<string> {
  return requireDecoded(decodeTextFile(await buffer(process.stdin)), "The password").replace(/\n+$/, "");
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
