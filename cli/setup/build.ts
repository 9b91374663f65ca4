import { runTool, whenStale } from "./steps.mjs";

const SOURCES = ["app", "components", "lib", "messages", "public", "proxy.ts", "instrumentation.ts"];
const CONFIGURATION = ["next.config.ts", "postcss.config.json", "package-lock.json"];

/** Next reads its mode from the environment, so this comes before it is loaded. */
export function setNextEnvironment(mode: "development" | "production"): void {
  Object.assign(process.env, { NODE_ENV: mode, NEXT_TELEMETRY_DISABLED: "1" });
}

export function build(): void {
  setNextEnvironment("production");
  const step = { stamp: ".next/keyturn-stamp", inputs: [...SOURCES, ...CONFIGURATION], saying: "Building the site." };
  whenStale(step, () => runTool(process.execPath, ["node_modules/next/dist/bin/next", "build"]));
}
