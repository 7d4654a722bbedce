import type { ChildProcess } from "node:child_process";
import { join, readdirSync, readFileSync } from "./builtins.js";
import { isWindows } from "./platform.js";

export const TERMINATION_SIGNALS: readonly NodeJS.Signals[] = isWindows
  ? ["SIGINT", "SIGBREAK", "SIGHUP"]
  : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** On Windows, the console sends its signals to our child processes too. */
export const CONSOLE_SIGNALS_CHILDREN: boolean = isWindows;

/** On Windows, a detached program would lose our console. */
export const HAS_PROCESS_GROUPS: boolean = !isWindows;

interface ProcessInfo {
  pid: number;
  parent: number;
  group: number;
}

export function runSystemTool(name: string, args: readonly string[]): string | undefined {
  // Windows would also run a program of this name from the working directory.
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

function linuxProcesses(): ProcessInfo[] {
  try {
    return readdirSync("/proc").map(Number).filter(Boolean).flatMap(linuxProcessInfo);
  } catch {
    // There is no /proc, or no free file descriptor. A child's own group can still be signalled.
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
  if (process.platform === "linux") return linuxProcesses();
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
  const groupOf = (wanted: number | undefined): number | undefined =>
    all.find((each) => each.pid === wanted)?.group;
  return groupOf(pid) === groupOf(process.pid);
}

/** The process group of `leader`, and the groups that its descendants have created. */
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

export function isGroupAlive(group: number | undefined): boolean {
  try {
    return HAS_PROCESS_GROUPS && group !== undefined && process.kill(-group, 0);
  } catch {
    return false;
  }
}

function tryKill(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has already exited.
  }
}

/** Signals a child and its descendants. `groups` keeps track of those that may outlive it. */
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
  // Windows has no signals, and quickly reuses the pid of a process that has exited.
  if (exitCode !== null || signalCode !== null) return;
  if (runSystemTool("taskkill", ["/pid", String(pid), "/t", "/f"]) !== undefined) return;
  // Wine's taskkill cannot end a tree.
  for (const member of groupsUnder(pid)) tryKill(member, "SIGKILL");
}

/** Raising one of these would overwrite the child's core dump with Node's. */
const DUMPS_CORE = /^SIG(ABRT|BUS|FPE|ILL|IOT|QUIT|SEGV|SYS|TRAP|XCPU|XFSZ)$/;

/** Ends this process as the signal would, where the system lets it. */
export function exitWithSignal(signal: NodeJS.Signals): never {
  const code = 128 + process.getBuiltinModule("node:os").constants.signals[signal];
  if (isWindows || DUMPS_CORE.test(signal)) process.exit(code);
  // Node ignores SIGPIPE and handles SIGUSR1 itself. Removing a listener restores the default.
  const ignore = (): void => {};
  if (signal !== "SIGKILL") process.on(signal, ignore).off(signal, ignore);
  process.kill(process.pid, signal);
  // Reached as PID 1 in a container, which is not killed by its own signals.
  process.exit(code);
}
