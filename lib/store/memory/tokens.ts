import type { Token, TokenRepository } from "../tokens.ts";
import type { Memory } from "./tables.ts";

export function memoryTokens({ table, run }: Memory): TokenRepository {
  const tokens = table<Token>();
  return {
    find: (hash) => run(() => tokens.get(hash)),
    list: (kind, expiresAfter) =>
      run(() =>
        tokens
          .where((token) => token.kind === kind && token.expiresAt !== null && token.expiresAt > expiresAfter)
          .sort((left, right) => Number(right.expiresAt) - Number(left.expiresAt)),
      ),
    count: (accountId, kind) =>
      run(() => tokens.where((token) => token.accountId === accountId && token.kind === kind).length),
    create: (token) => run(() => tokens.put(token.hash, token)),
    take: (hash) => run(() => tokens.remove(hash)[0] ?? null),
    deleteByAccount: (accountId, kind) =>
      run(() => void tokens.remove((token) => token.accountId === accountId && token.kind === (kind ?? token.kind))),
    sweep: (expiredBefore) =>
      run(() => void tokens.remove(({ expiresAt }) => expiresAt !== null && expiresAt < expiredBefore)),
  };
}
