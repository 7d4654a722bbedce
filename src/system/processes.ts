// What differs between systems in ending a process.

import type { ChildProcess } from "node:child_process";
import { join, readdirSync, readFileSync } from "./builtins.js";
import { isWindows } from "./platform.js";

/** The signals that tell a run to stop. */
export const ENDING_SIGNALS: readonly NodeJS.Signals[] = isWindows
  ? ["SIGINT", "SIGBREAK", "SIGHUP"]
  : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

interface ProcessFacts {
  pid: number;
  parent: number;
  group: number;
}

function runTool(program: string, args: readonly string[]): string {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  return spawnSync(program, args, { encoding: "utf8", windowsHide: true }).stdout ?? "";
}

function linuxFacts(pid: number): ProcessFacts[] {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return [{ pid, parent: Number(fields[1]), group: Number(fields[2]) }];
  } catch {
    return [];
  }
}

/** All processes, from /proc on Linux and from `ps` on the other Unixes. */
export function allProcesses(): ProcessFacts[] {
  if (process.platform === "linux")
    return readdirSync("/proc").map(Number).filter(Boolean).flatMap(linuxFacts);
  const listing = runTool("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="]);
  return Array.from(listing.matchAll(/(\d+) +(\d+) +(\d+)/g), ([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }));
}

/** The group that a process leads, and those that its descendants have started. */
export function groupsUnder(leader: number): Set<number> {
  const all = isWindows ? [] : allProcesses();
  const family = new Set([leader]);
  for (const member of family)
    for (const { pid, parent, group } of all)
      if (parent === member || group === member) family.add(pid);
  return new Set([leader, ...all.filter(({ pid }) => family.has(pid)).map(({ group }) => group)]);
}

/** Signals these groups. Windows has neither, so there the child and all that it started are ended. */
export function signalFamily(
  child: ChildProcess,
  groups: Iterable<number>,
  signal: NodeJS.Signals,
): void {
  if (isWindows) {
    const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    if (child.exitCode === null) runTool(taskkill, ["/pid", String(child.pid), "/t", "/f"]);
    child.kill();
    return;
  }
  for (const group of groups) {
    try {
      process.kill(-group, signal);
    } catch {
      // The group has ended by itself.
    }
  }
}
