import { randomUUIDv7 } from "node:crypto";
import type { Caller } from "../site/site.ts";
import type { ActivityEvent } from "../store/activity.ts";

export function recordActivity(
  { site, address, actor }: Caller,
  accountId: string,
  event: ActivityEvent,
  detail = "",
): Promise<void> {
  return site.store.activity.add({
    id: randomUUIDv7(),
    accountId,
    event,
    detail,
    actor: actor ?? null,
    address,
    at: new Date(),
  });
}
