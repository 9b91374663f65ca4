export function readMeta(name: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? "";
}

/** Judged here and not on the server, where a proxy may have rewritten `Host`. */
export function isOnAllowedOrigin(): boolean {
  return readMeta("keyturn-origins").split(" ").includes(location.origin);
}

/** Storage throws where it is blocked, and nothing kept in it is needed. */
export function withStorage<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
