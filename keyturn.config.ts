import type { KeyturnConfig } from "./lib/site/config.ts";

// Stores, users, the codec and hooks are replaced here. Node loads this file at start-up,
// so write imports with their `.ts` ending, and restart after a change.
export default {} satisfies KeyturnConfig;
