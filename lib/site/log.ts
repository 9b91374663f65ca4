import { type DestinationStream, destination, type Logger, pino } from "pino";
import type { Settings } from "../config/settings.ts";

const BACKLOG_BYTES = 4 * 1024 * 1024;
const RETRY_MS = 100;

/**
 * Lines are written at once, which costs less than a worker thread's turn and loses none in a crash.
 * A full disk or a stuck reader must not stop the site: lines then wait, and past the backlog new ones are dropped.
 */
function standardOutput(): DestinationStream {
  const stream = destination({
    dest: process.stdout.fd,
    sync: true,
    maxLength: BACKLOG_BYTES,
    retryEAGAIN: () => false,
  });
  const retry = setTimeout(() => stream.write(""), RETRY_MS).unref();
  stream.on("error", () => retry.refresh());
  return stream;
}

export function createLog({ logLevel }: Settings): Logger {
  return pino(
    {
      level: logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    standardOutput(),
  );
}
