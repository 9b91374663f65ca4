import { dirname } from "node:path";

export default {
  agentRules: false,
  turbopack: { root: dirname(import.meta.dirname) },
  experimental: { agentUpgrade: false },
};
