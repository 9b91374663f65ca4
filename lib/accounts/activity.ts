import { randomUUIDv7 } from "node:crypto";
import type { Caller } from "../site/site.ts";
import type { ActivityEvent } from "../store/activity.ts";

let lastMillisecond = "";
let sequence = 0;

/** Node's ids are in random order within a millisecond. A counter in the next 12 bits keeps them in order (RFC 9562, 6.2). */
function nextId(): string {
  const id = randomUUIDv7();
  const millisecond = id.slice(0, 15);
  sequence = millisecond === lastMillisecond ? Math.min(sequence + 1, 0xfff) : 0;
  lastMillisecond = millisecond;
  return millisecond + sequence.toString(16).padStart(3, "0") + id.slice(18);
}

export function recordActivity(
  { site, address, actor }: Caller,
  accountId: string,
  event: ActivityEvent,
  detail = "",
): Promise<void> {
  return site.store.activity.add({
    id: nextId(),
    accountId,
    event,
    detail,
    actor: actor ?? null,
    address,
    at: new Date(),
  });
}
