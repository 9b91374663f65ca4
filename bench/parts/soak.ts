import assert from "node:assert/strict";
import { sleep } from "../../tests/support/wait.ts";
import { keyturnOperations, startKeyturn } from "../keyturn.ts";
import { runRound } from "../load.ts";
import { memoryMb } from "../processes.ts";

const STEP = 10_000;
const SIGN_INS = 100_000;
const REST_MS = 130_000;

/** Resident memory after each ten thousand sign-ins, each with a session check, and after a rest. */
export async function soak(): Promise<object> {
  await using server = await startKeyturn();
  const { pid } = server.run.child;
  const signIns = { pids: [pid], operation: (await keyturnOperations(server, 64)).signInAndCheck };
  const residentMb: Record<number, number> = {};
  let done = 0;
  for (let step = 0; step < SIGN_INS / STEP; step++) {
    done += (await runRound(signIns, 300, { most: STEP })).latencies.length;
    residentMb[done] = memoryMb(pid);
  }
  assert.equal(done, SIGN_INS, "The machine is too slow for the soak's time limit.");
  await sleep(REST_MS);
  return { soak: { residentMb }, soakPeakMb: memoryMb(pid, "VmHWM"), soakRestedMb: memoryMb(pid) };
}
