// What differs between systems in ending a process.

import type { ChildProcess } from "node:child_process";
import { join, readdirSync, readFileSync } from "./builtins.js";
import { isWindows } from "./platform.js";

/** The signals that tell a run to stop. */
export const TERMINATION_SIGNALS: readonly NodeJS.Signals[] = isWindows
  ? ["SIGINT", "SIGBREAK", "SIGHUP"]
  : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** A signal of Windows comes from the console, which has told the programs that we started too. */
export const CONSOLE_SIGNALS_CHILDREN: boolean = isWindows;

/** On Windows, a detached program would lose our console. */
export const HAS_PROCESS_GROUPS: boolean = !isWindows;

interface ProcessInfo {
  pid: number;
  parent: number;
  group: number;
}

/** The output of one of the system's own programs. Nothing if it fails. */
export function runSystemTool(name: string, args: readonly string[]): string | undefined {
  // Windows would also run a program of this name from the working folder.
  const program = isWindows
    ? join(process.env.SystemRoot ?? "C:\\Windows", "System32", `${name}.exe`)
    : name;
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { status, stdout } = spawnSync(program, args, { encoding: "latin1", windowsHide: true });
  // Some tools of Windows write UTF-16.
  return status === 0 ? stdout.replaceAll("\0", "") : undefined;
}

function linuxProcessInfo(pid: number): ProcessInfo[] {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return [{ pid, parent: Number(fields[1]), group: Number(fields[2]) }];
  } catch {
    return [];
  }
}

function windowsProcesses(): ProcessInfo[] {
  const listing =
    runSystemTool("wbem\\wmic", ["process", "get", "ParentProcessId,ProcessId"]) ?? "";
  return Array.from(listing.matchAll(/(\d+) +(\d+)/g), ([, parent, pid]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(pid),
  }));
}

/** All processes: from /proc on Linux, and from `ps` on the other Unixes. On Windows each is a group. */
function allProcesses(): ProcessInfo[] {
  if (isWindows) return windowsProcesses();
  if (process.platform === "linux")
    return readdirSync("/proc").map(Number).filter(Boolean).flatMap(linuxProcessInfo);
  const listing = runSystemTool("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="]) ?? "";
  return Array.from(listing.matchAll(/(\d+) +(\d+) +(\d+)/g), ([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }));
}

/** Whether a signal to our process group reaches this process too. */
export function sharesOurGroup(pid: number | undefined): boolean {
  const all = allProcesses();
  const groupOf = (own: number | undefined): number | undefined =>
    all.find((each) => each.pid === own)?.group;
  return groupOf(pid) === groupOf(process.pid);
}

/** The group that a process leads, and those that its descendants have started. */
function groupsUnder(leader: number): Set<number> {
  const all = allProcesses();
  const descendants = new Set([leader]);
  for (const member of descendants)
    for (const { pid, parent, group } of all)
      if (parent === member || group === member) descendants.add(pid);
  return new Set([
    leader,
    ...all.filter(({ pid }) => descendants.has(pid)).map(({ group }) => group),
  ]);
}

function tryKill(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended by itself.
  }
}

/** Signals a child and all that it has started. `groups` remembers them, since some may outlive it. */
export function killTree(
  { pid, exitCode, signalCode }: ChildProcess,
  groups: Set<number>,
  signal: NodeJS.Signals,
): void {
  if (pid === undefined) return;
  if (!isWindows) {
    for (const group of groupsUnder(pid)) groups.add(group);
    for (const group of groups) tryKill(-group, signal);
    return;
  }
  // Windows has no signals to send, and soon gives the number of an ended process to another.
  if (exitCode !== null || signalCode !== null) return;
  if (runSystemTool("taskkill", ["/pid", String(pid), "/t", "/f"]) !== undefined) return;
  // Wine's taskkill cannot end a tree.
  for (const member of groupsUnder(pid)) tryKill(member, "SIGKILL");
}

/** Dying of one of these would dump Node's own core, over that of the program. */
const DUMPS_CORE = /^SIG(ABRT|BUS|FPE|ILL|IOT|QUIT|SEGV|SYS|TRAP|XCPU|XFSZ)$/;

/** Ends this process as the signal would, where the system lets it. */
export function exitWithSignal(signal: NodeJS.Signals): never {
  const code = 128 + process.getBuiltinModule("node:os").constants.signals[signal];
  if (isWindows || DUMPS_CORE.test(signal)) process.exit(code);
  // Node ignores SIGPIPE until a listener has come and gone, and takes SIGUSR1 for its debugger.
  const ignore = (): void => {};
  if (signal !== "SIGKILL") process.on(signal, ignore).off(signal, ignore);
  process.kill(process.pid, signal);
  // The first process of a container does not die of its own signals.
  process.exit(code);
}
