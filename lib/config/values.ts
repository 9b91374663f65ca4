import type { Environment } from "./environment.ts";
import { wrongSetting } from "./setup-error.ts";

/** An empty setting is an unset one. Docker's `--env-file` and cmd.exe leave the quotes on. */
export function readText(env: Environment, name: string): string | undefined {
  return (
    env[name]
      ?.trim()
      .replace(/^["'“‘](.*)["'”’]$/s, "$1")
      .trim() || undefined
  );
}

export function readList(env: Environment, name: string): string[] {
  const items = (readText(env, name) ?? "").split(",");
  return items.map((item) => item.trim()).filter(Boolean);
}

export function readChoice<const Choice extends string>(
  env: Environment,
  name: string,
  choices: readonly Choice[],
  fallback: NoInfer<Choice>,
): Choice {
  const text = readText(env, name);
  if (text === undefined) return fallback;
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (!choice) throw wrongSetting(name, text, `use one of: ${choices.join(", ")}.`);
  return choice;
}

export function readSwitch(env: Environment, name: string): boolean {
  return readChoice(env, name, ["on", "off"], "on") === "on";
}

export function readInteger(
  env: Environment,
  name: string,
  { fallback, min, max }: { fallback: number; min: number; max: number },
): number {
  const text = readText(env, name);
  if (text === undefined) return fallback;
  const value = Number(text);
  if (!/^\d+$/.test(text) || value < min || value > max) {
    throw wrongSetting(name, text, `use a whole number from ${min} to ${max}.`);
  }
  return value;
}
