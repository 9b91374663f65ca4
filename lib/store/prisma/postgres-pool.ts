import type { Socket } from "node:net";
import pg from "pg";

const CONNECTIONS = 10;
const PATIENCE_MS = 3000;

export interface PoolOptions {
  /** For commands, whose queries may rightly run long. A server gives up on a silent database within seconds. */
  patient?: boolean;
}

/**
 * The driver's own query timeout would hand the connection back with its transaction still open,
 * and a later write on it would be acknowledged and never committed. So a silent connection is destroyed.
 */
function dropSilentConnections(pool: pg.Pool): void {
  const socketOf = (client: pg.PoolClient): Socket => (client as unknown as pg.Client).connection.stream as Socket;
  pool.on("connect", (client) => {
    const socket = socketOf(client);
    socket.on("timeout", () => socket.destroy(new Error(`PostgreSQL did not answer within ${PATIENCE_MS} ms`)));
  });
  pool.on("acquire", (client) => socketOf(client).setTimeout(PATIENCE_MS));
  pool.on("release", (_error, client) => socketOf(client).setTimeout(0));
}

export function createPool(config: pg.PoolConfig, { patient = false }: PoolOptions): pg.Pool {
  const pool = new pg.Pool({
    ...config,
    max: config.max ?? CONNECTIONS,
    connectionTimeoutMillis: patient ? 10 * PATIENCE_MS : PATIENCE_MS,
    keepAlive: true,
  });
  // A connection that breaks fails its own query, if it has one, and the pool replaces it.
  const ignore = (): void => {};
  pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  if (!patient) dropSilentConnections(pool);
  return pool;
}
