import ipaddr from "ipaddr.js";
import { LRUCache } from "lru-cache";
import { Refusal } from "../refusal.ts";

/** Requests from one address in a window. Each leaves room for 200 people behind it who all arrive at once. */
const BUCKETS = {
  pages: { most: 3000, windowSeconds: 60 },
  general: { most: 3000, windowSeconds: 60 },
  password: { most: 600, windowSeconds: 300 },
  signup: { most: 1000, windowSeconds: 900 },
  recovery: { most: 600, windowSeconds: 900 },
} as const;

export type Bucket = keyof typeof BUCKETS;

const REMEMBERED_WINDOWS = 50_000;

export interface RateLimiter {
  /** Counts a request, and refuses it when the address has had its share. */
  count(bucket: Bucket, address: string): void;
}

/** One subscriber usually has a whole IPv6 /64. */
function networkOf(address: string): string {
  return address.includes(":") ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(":") : address;
}

export function createRateLimiter(enabled: boolean): RateLimiter {
  const windows = new LRUCache<string, { count: number; endsAt: number }>({ max: REMEMBERED_WINDOWS });
  return {
    count(bucket, address) {
      if (!enabled) return;
      const { most, windowSeconds } = BUCKETS[bucket];
      const key = `${bucket} ${networkOf(address)}`;
      const now = Date.now();
      let window = windows.get(key);
      if (!window || window.endsAt <= now) {
        window = { count: 0, endsAt: now + windowSeconds * 1000 };
        windows.set(key, window);
      }
      window.count += 1;
      if (window.count <= most) return;
      throw new Refusal("rate_limited", {
        expected: `at most ${most} ${bucket} requests in ${windowSeconds} s`,
        received: window.count,
        retryAfterSeconds: Math.ceil((window.endsAt - now) / 1000),
      });
    },
  };
}
