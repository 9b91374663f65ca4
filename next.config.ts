import type { NextConfig } from "next";

const config: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  devIndicators: false,
  images: { unoptimized: true },
  turbopack: { root: import.meta.dirname },
  // `npm run typecheck` does this, and an operator's first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  experimental: {
    agentUpgrade: false,
    // An installed package is never written to.
    isrFlushToDisk: false,
    // A page takes memory only once someone has asked for it.
    preloadEntriesOnStart: false,
    proxyClientMaxBodySize: "64kb",
  },
};

export default config;
