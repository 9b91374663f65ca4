import assert from "node:assert/strict";
import { Client, signUpWithPassword } from "../../tests/support/client.ts";
import { keyturnOperations, startKeyturn } from "../keyturn.ts";
import { figuresOf, runRound, WORKERS } from "../load.ts";
import { memoryMb } from "../processes.ts";

const GUESSERS = 64;
const SECONDS = 15;

/** Passkey sign-ins while passwords are guessed. With the rate limits off, every guess is hashed: the worst case. */
export async function flood(): Promise<object> {
  await using server = await startKeyturn();
  const pids = [server.run.child.pid];
  const signIns = { pids, operation: (await keyturnOperations(server, 2 * WORKERS)).signIn };
  const { username } = await signUpWithPassword(server);
  const guesser = new Client(server);
  await guesser.csrfToken();
  const guess = async (): Promise<void> =>
    assert.equal((await guesser.signInWithPassword(username, "not this one")).headers.location, "/login?error");

  await runRound(signIns, 30, { most: 3000 });
  const quiet = await runRound(signIns, SECONDS / 3);
  const [during, guesses] = await Promise.all([
    runRound(signIns, SECONDS),
    runRound({ pids, operation: guess }, SECONDS, { workers: GUESSERS }),
  ]);
  // They share the process, so its CPU time belongs to neither.
  function latency(round: typeof quiet): object {
    const { operations, perSecond, p50Ms, p99Ms } = figuresOf([round]);
    return { operations, perSecond, p50Ms, p99Ms };
  }
  return {
    flood: { signInsAlone: latency(quiet), signInsInFlood: latency(during), guesses: latency(guesses) },
    floodPeakMb: memoryMb(pids[0], "VmHWM"),
  };
}
