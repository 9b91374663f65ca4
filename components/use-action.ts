import { useCallback, useRef, useState } from "react";
import { LocalError, ServerError } from "@/lib/browser/failure.ts";
import { usePage } from "./page-context.tsx";

export interface Action {
  /** The name of the work under way, so that only the button that started it spins. */
  busy: string | null;
  error: string | undefined;
  success: string | undefined;
  /** Does nothing while earlier work is under way. The work may return a message of success. */
  run(name: string, work: () => Promise<unknown>): Promise<void>;
  fail(error: unknown): void;
  /** Reports the success of work that ran elsewhere, such as in a dialog. */
  announce(success: string): void;
}

/** The busy, failed and done states of a group of controls. */
export function useAction(initial: { error?: string; success?: string } = {}): Action {
  const { failures } = usePage().text;
  const [busy, setBusy] = useState<string | null>(null);
  const [outcome, setOutcome] = useState(initial);
  const running = useRef(false);

  const fail = useCallback(
    (error: unknown): void => {
      const code = error instanceof LocalError ? error.code : "unexpected";
      if (code === "dismissed") return;
      setOutcome({ error: error instanceof ServerError ? error.message : failures[code] });
    },
    [failures],
  );

  async function run(name: string, work: () => Promise<unknown>): Promise<void> {
    if (running.current) return;
    running.current = true;
    setBusy(name);
    setOutcome({});
    try {
      const success = await work();
      if (typeof success === "string") setOutcome({ success });
    } catch (error) {
      fail(error);
    } finally {
      running.current = false;
      setBusy(null);
    }
  }

  return {
    busy,
    error: outcome.error,
    success: outcome.success,
    run,
    fail,
    announce: (success) => setOutcome({ success }),
  };
}
