import { loadEnvironment } from "../lib/config/environment.ts";
import { misspeltSettings } from "../lib/config/misspelt.ts";
import { parseSettings, type Settings } from "../lib/config/settings.ts";

/** For every command: under a misspelt `DATABASE_URL`, any of them would act on the wrong database. */
export function loadSettings(warn = (warning: string): void => console.warn(`Warning: ${warning}`)): Settings {
  const env = loadEnvironment();
  for (const warning of misspeltSettings(env)) warn(warning);
  return parseSettings(env);
}
