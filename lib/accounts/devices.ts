import type { Settings } from "../config/settings.ts";
import type { Caller, Site } from "../site/site.ts";
import type { Session } from "../store/sessions.ts";
import { recordActivity } from "./activity.ts";
import { requireStillSignedIn } from "./guards.ts";

export function isLive(session: Session, { sessionIdleSeconds, sessionMaxSeconds }: Settings): boolean {
  const idleEnd = session.lastSeenAt.getTime() + sessionIdleSeconds * 1000;
  const absoluteEnd = session.confirmedAt.getTime() + sessionMaxSeconds * 1000;
  return Date.now() < Math.min(idleEnd, absoluteEnd);
}

export async function liveSessions({ store, settings }: Site, accountId: string, limit: number): Promise<Session[]> {
  return (await store.sessions.findByAccount(accountId, limit)).filter((session) => isLive(session, settings));
}

/** Ends the account's sessions that fit the filter, and returns how many there were. */
export function endSessions(
  caller: Caller,
  accountId: string,
  filter?: { id?: string; exceptId?: string },
  sessionId?: string,
): Promise<number> {
  const { store } = caller.site;
  return store.transaction(accountId, async () => {
    await requireStillSignedIn(caller.site, sessionId);
    const ended = await store.sessions.deleteByAccount(accountId, filter);
    if (ended > 0) await recordActivity(caller, accountId, "sessions_ended");
    return ended;
  });
}
