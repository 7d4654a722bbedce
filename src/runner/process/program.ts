// Runs a program, with no shell, and passes our signals on to it.

import type { ChildProcess, StdioOptions } from "node:child_process";
import { type Diagnostic, error } from "../../config/diagnostics/diagnostic.js";
import type { CompiledTable } from "../../config/table/compiled.js";
import { type Environment, nameKey } from "../../system/platform.js";
import { MAX_VARIABLE_BYTES, type SpawnContext, spawnProgram } from "../../system/programs.js";
import type { Exit } from "./exit.js";
import { relaySignals } from "./signals.js";
import { exitWithStartError } from "./start-errors.js";

/** On Windows, names are compared without regard to case. */
export function withoutVariables(env: Environment, names: readonly string[]): Environment {
  const keys = new Set(names.map(nameKey));
  return Object.fromEntries(Object.entries(env).filter(([name]) => !keys.has(nameKey(name))));
}

/** Removes the tables' variables, because a flag may have overridden their values. */
export function cleanEnvironment(env: Environment, tables: readonly CompiledTable[]): Environment {
  return withoutVariables(
    env,
    tables.flatMap(({ variables }) => [...variables.keys()]),
  );
}

/** How long the output of a program may take to arrive after it has exited. */
const PIPE_GRACE_MS = 200;

/** Starts a program and waits for its end. `watch` gets the process as soon as there is one. */
export function startProgram(
  [program = "", ...args]: readonly string[],
  options: SpawnContext & { stdio: StdioOptions; detached?: boolean },
  watch: (child: ChildProcess) => void,
): Promise<Exit> {
  return new Promise<Exit>((resolve, reject) => {
    const child = spawnProgram(program, args, options);
    child.on("error", reject).on("close", (code, signal) => resolve(signal ?? code ?? 1));
    // A helper that the program left running may keep the pipes open for much longer.
    child.on("exit", () => {
      const closePipes = (): void => {
        for (const stream of child.stdio) stream?.destroy();
      };
      setTimeout(() => setImmediate(closePipes), PIPE_GRACE_MS).unref();
    });
    watch(child);
  }).catch((thrown) => exitWithStartError(program, options, thrown));
}

/** Runs a program until it exits, forwarding signals to it. */
export type Launch = typeof runProgram;

export async function runProgram(
  command: readonly string[],
  options: SpawnContext & { stdio: StdioOptions; keepsChildren?: boolean | undefined },
  watch?: (child: ChildProcess) => void,
): Promise<Exit> {
  let running: ChildProcess | undefined;
  const stopRelaying = relaySignals(() => running);
  try {
    return await startProgram(command, options, (child) => {
      running = child;
      watch?.(child);
    });
  } finally {
    stopRelaying();
  }
}

/** An error if a variable is too long for the system. */
export function sizeError(name: string, text: string, hint: string): Diagnostic | undefined {
  const bytes = Buffer.byteLength(`${name}=${text}`);
  if (bytes <= MAX_VARIABLE_BYTES) return undefined;
  const message = `${name} would take ${bytes} bytes, past the system's limit of ${MAX_VARIABLE_BYTES} for one variable`;
  return error("limit", message, hint);
}

/** Tests can derive a port or a directory from their slot, because no two running processes share one. */
export function withSlot(env: Environment, slot: number): Environment {
  return { ...env, RUNPARAMS_SLOT: String(slot) };
}

/** On Windows, this also replaces a variable whose name differs only in case. */
export function withVariables(env: Environment, added: Environment): Environment {
  return { ...withoutVariables(env, Object.keys(added)), ...added };
}
