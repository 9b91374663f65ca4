import { readdirSync, readFileSync } from "node:fs";

// Linux counts CPU time in hundredths of a second.
const TICK_MS = 10;

function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    // It has ended since it was listed.
    return "";
  }
}

/** The fields of `/proc/PID/stat`, from the third on. */
function stat(pid: number): number[] {
  const text = read(pid, "stat");
  return text
    .slice(text.lastIndexOf(")") + 2)
    .split(" ")
    .map(Number);
}

function family(root: number): number[] {
  const parents = readdirSync("/proc")
    .map(Number)
    .filter(Boolean)
    .map((pid) => [pid, stat(pid)[1]]);
  const members = [root];
  for (const member of members) members.push(...parents.filter(([, parent]) => parent === member).map(([pid]) => pid));
  return members;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** User and system time of all threads of these processes and their descendants, ended ones included. */
export function cpuMs(roots: number[]): number {
  return sum(roots.flatMap(family).flatMap((pid) => stat(pid).slice(11, 15))) * TICK_MS;
}

/** Resident memory of a process and its descendants, in millions of bytes: now, or at its highest so far. */
export function memoryMb(root: number, field: "VmRSS" | "VmHWM" = "VmRSS"): number {
  const kibibytes = family(root).map((pid) => Number(read(pid, "status").match(`${field}:\\s*(\\d+)`)?.[1] ?? 0));
  return (sum(kibibytes) * 1024) / 1e6;
}
