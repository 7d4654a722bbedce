// Passes on the signals that were sent to us alone. One that went to the whole process group, as
// Ctrl-C does, has reached the program already. Node cannot tell the two apart, so an idle shell in
// our group serves as a sentinel: if it is still alive, the signal was not for the group.

import type { ChildProcess } from "node:child_process";
import {
  CONSOLE_SIGNALS_CHILDREN,
  sharesOurGroup,
  TERMINATION_SIGNALS,
} from "../../system/processes.js";

const RELAYED: readonly NodeJS.Signals[] = CONSOLE_SIGNALS_CHILDREN
  ? TERMINATION_SIGNALS
  : [...TERMINATION_SIGNALS, "SIGUSR1", "SIGUSR2", "SIGALRM"];

/** A program that ends at once should not wait for the sentinel to start. */
const SENTINEL_DELAY_MS = 5;

/** Returns a function that asks whether a signal has reached the group since. */
function startSentinel(): { hasSeenSignal(): Promise<boolean>; stop(): void } {
  const shell = process
    .getBuiltinModule("node:child_process")
    .spawn("/bin/sh", ["-c", "ulimit -c 0; while read line; do echo; done"], {
      stdio: ["pipe", "pipe", "ignore"],
    });
  const ending = new Promise<boolean>((resolve) => {
    shell.on("exit", (_code, signal) => resolve(signal !== null));
    // Where there is no shell, every signal is passed on.
    shell.on("error", () => resolve(false));
  });
  // Writing to a dead sentinel fails, and its ending gives the answer.
  shell.stdin.on("error", () => {});
  return {
    hasSeenSignal() {
      const echo = new Promise<boolean>((resolve) =>
        shell.stdout.once("data", () => resolve(false)),
      );
      shell.stdin.write("\n");
      return Promise.race([ending, echo]);
    },
    stop: () => shell.stdin.end(),
  };
}

/** Returns a function that ends the relaying. */
export function relaySignals(running: () => ChildProcess | undefined): () => void {
  let sentinel: ReturnType<typeof startSentinel> | undefined;
  let isOver = false;
  const restart = (): void => {
    sentinel = isOver || CONSOLE_SIGNALS_CHILDREN ? undefined : startSentinel();
  };
  const timer = setTimeout(restart, SENTINEL_DELAY_MS);
  // The delay counts from when the caller has started the program, which itself takes as long.
  queueMicrotask(() => timer.refresh());
  const relay = async (signal: NodeJS.Signals): Promise<void> => {
    // The listener keeps this process alive while the program shuts down.
    if (CONSOLE_SIGNALS_CHILDREN) return;
    const asked = sentinel;
    const wasForGroup = await asked?.hasSeenSignal();
    if (wasForGroup && sentinel === asked) restart();
    const child = running();
    // A wrapper such as `timeout` starts a group of its own, which Ctrl-C does not reach.
    if (!wasForGroup || !sharesOurGroup(child?.pid)) child?.kill(signal);
  };
  for (const signal of RELAYED) process.on(signal, relay);
  return () => {
    isOver = true;
    clearTimeout(timer);
    sentinel?.stop();
    for (const signal of RELAYED) process.off(signal, relay);
  };
}
