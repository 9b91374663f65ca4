import pg from "pg";

export const CONNECT_TIMEOUT_MS = 10_000;

/** `DATABASE_URL`, as the driver needs it. */
export interface PostgresTarget {
  config: pg.PoolConfig;
  /** Prisma's `?schema=`. */
  schema: string | undefined;
}

/** Gives the TLS parameters the meaning that they have in PostgreSQL's own tools and in Prisma. */
function translateTls(query: URLSearchParams): void {
  // In Prisma's URLs, a certificate without a key is the server's authority.
  const authority = query.has("sslkey") ? null : query.get("sslcert");
  if (authority) {
    query.set("sslrootcert", authority);
    query.delete("sslcert");
  }
  if (query.get("sslrootcert") === "system") {
    query.delete("sslrootcert");
    query.set("sslmode", "verify-full");
  }
  if (query.get("sslaccept") === "strict" && query.get("sslmode") !== "disable") query.set("sslmode", "verify-full");
  if (query.get("sslmode") === "allow") query.set("sslmode", "prefer");
  // The driver's own `no-verify` is unknown in that mode.
  if (query.get("sslmode") !== "no-verify") query.set("uselibpqcompat", "true");
}

/** The driver never falls back from TLS by itself, as `sslmode=prefer` asks. */
async function lacksTls(connectionString: string): Promise<boolean> {
  const probe = new pg.Client({ connectionString, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  try {
    await probe.connect();
    return false;
  } catch (error) {
    if (error instanceof Error && error.message.includes("does not support SSL")) return true;
    throw error;
  } finally {
    await probe.end();
  }
}

export async function resolvePostgresUrl(url: string): Promise<PostgresTarget> {
  // The driver escapes the whole URL again if it meets a space or a % that begins no escape.
  const escaped = url.replace(/%(?![\da-f]{2})/gi, "%25").replaceAll(" ", "%20");
  const [address, ...rest] = escaped.split("?");
  const query = new URLSearchParams(rest.join("?"));

  translateTls(query);
  const schema = query.get("schema") || undefined;
  if (schema) {
    const searchPath = pg.escapeIdentifier(schema).replace(/[\\\s]/g, "\\$&");
    query.set("options", `${query.get("options") ?? ""} -c search_path=${searchPath}`.trim());
  }
  if (query.get("sslmode") === "prefer" && (await lacksTls(`${address}?${query}`))) query.set("sslmode", "disable");

  const max = Number(query.get("connection_limit")) || undefined;
  return { config: { connectionString: `${address}?${query}`, fallback_application_name: "keyturn", max }, schema };
}
