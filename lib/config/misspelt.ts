import { closest, distance } from "fastest-levenshtein";
import type { Environment } from "./environment.ts";
import { parseSettings } from "./settings.ts";

/** Found by watching the parser, so that there is no second list to keep up. */
export function settingNames(): string[] {
  const names = new Set<string>();
  const watched = new Proxy<Environment>(
    { METRICS_PORT: "9464" },
    {
      get(env, name: string): string | undefined {
        names.add(name);
        return env[name];
      },
    },
  );
  parseSettings(watched);
  return [...names];
}

/** A short name such as HOST is one slip from too many other words. */
function slipsAllowed({ length }: string): number {
  return Math.min(Math.floor(length / 5), 2);
}

/** Warnings and not errors, because the environment also holds other programs' names. */
export function misspeltSettings(env: Environment): string[] {
  const names = settingNames();
  return Object.keys(env).flatMap((typed) => {
    const meant = closest(typed.toUpperCase(), names);
    const isNear = distance(typed.toUpperCase(), meant) <= slipsAllowed(meant);
    // `.env` gives each name as typed and in capitals.
    const isTwin = typed !== typed.toUpperCase() && typed.toUpperCase() in env;
    return isNear && !isTwin && !(meant in env)
      ? [`${typed} is not a setting, and is ignored. Did you mean ${meant}?`]
      : [];
  });
}
