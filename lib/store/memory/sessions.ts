import type { Session, SessionRepository } from "../sessions.ts";
import { ascending, type Memory } from "./tables.ts";

export function memorySessions({ table, run }: Memory): SessionRepository {
  const byTokenHash = table<Session>();
  const withId = (id: string): Session | null => byTokenHash.where((session) => session.id === id)[0] ?? null;
  return {
    findById: (id) => run(() => withId(id)),
    findByTokenHash: (tokenHash) => run(() => byTokenHash.get(tokenHash)),
    findByAccount: (accountId, limit) =>
      run(() =>
        byTokenHash
          .where((session) => session.accountId === accountId)
          .sort(ascending((session) => session.lastSeenAt))
          .reverse()
          .slice(0, limit),
      ),
    create: (session) => run(() => byTokenHash.put(session.tokenHash, session)),
    touch: (id, lastSeenAt) =>
      run(() => {
        const session = withId(id);
        if (session) byTokenHash.put(session.tokenHash, { ...session, lastSeenAt });
      }),
    take: (tokenHash) => run(() => byTokenHash.remove(tokenHash)[0] ?? null),
    deleteByAccount(accountId, { id, exceptId, via } = {}) {
      const fits = (session: Session): boolean =>
        session.accountId === accountId &&
        session.id === (id ?? session.id) &&
        session.id !== exceptId &&
        (via === undefined || session.openedBy === via || session.confirmedBy === via);
      return run(() => byTokenHash.remove(fits).length);
    },
    sweep: ({ lastSeenBefore, confirmedBefore }) =>
      run(
        () =>
          void byTokenHash.remove(
            ({ lastSeenAt, confirmedAt }) => lastSeenAt < lastSeenBefore || confirmedAt < confirmedBefore,
          ),
      ),
  };
}
