import type { ChildProcess, SpawnOptions } from "node:child_process";
import { accessSync, constants, delimiter, resolve, statSync } from "./builtins.js";
import { load } from "./load.js";
import { type Environment, getVariable, isWindows } from "./platform.js";

export interface SpawnContext {
  env: Environment;
  cwd: string;
}

const RUNNABLE = /\.(?:com|exe|bat|cmd)$/i;
const BATCH = /\.(?:bat|cmd)$/i;

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Windows looks in the working directory first, and tries each extension of PATHEXT. */
function windowsCandidates(name: string, { env, cwd }: SpawnContext): string[] {
  const path = (getVariable(env, "PATH") ?? "")
    .replaceAll('"', "")
    .split(delimiter)
    .filter(Boolean);
  const workingDirectory =
    getVariable(env, "NoDefaultCurrentDirectoryInExePath") === undefined ? [""] : [];
  const extensions = (getVariable(env, "PATHEXT") ?? ".COM;.EXE;.BAT;.CMD")
    .toLowerCase()
    .split(";");
  const names = ["", ...extensions]
    .map((extension) => name + extension)
    .filter((name) => RUNNABLE.test(name));
  const dirs = /[/\\:]/.test(name) ? [""] : [...workingDirectory, ...path];
  return dirs.flatMap((dir) => names.map((name) => resolve(cwd, dir, name)));
}

/** Resolves a program name, as a path or through PATH. */
export function findExecutable(name: string, context: SpawnContext): string | undefined {
  if (isWindows) return windowsCandidates(name, context).find(isExecutable);
  const dirs = /[/\\]/.test(name) ? [""] : (context.env.PATH ?? "").split(delimiter);
  return dirs.map((dir) => resolve(context.cwd, dir, name)).find(isExecutable);
}

/** On Windows, only a file with one of a few extensions can be run. */
export function hasProgramName(file: string): boolean {
  return !isWindows || RUNNABLE.test(file);
}

/** A batch file needs cmd.exe, so cross-spawn is used to escape its arguments. */
export function spawnProgram(
  program: string,
  args: readonly string[],
  options: SpawnOptions & SpawnContext,
): ChildProcess {
  const file = isWindows ? findExecutable(program, options) : undefined;
  if (file === undefined || !BATCH.test(file))
    return process.getBuiltinModule("node:child_process").spawn(file ?? program, args, options);
  // A batch file may expand its arguments once more, as with CALL.
  const names = args.flatMap((name) => name.split("%").slice(1, -1));
  const expandable = names.find(
    (name) => getVariable(options.env, name.split(":")[0] ?? "") !== undefined,
  );
  if (expandable) throw new Error(`a batch file could expand %${expandable}% in an argument`);
  return load("cross-spawn")(file, args, options);
}

const LOADER_STATUSES = new Map([
  [0xc0000135, "a DLL that it needs is missing"],
  [0xc0000139, "a DLL lacks a function that it needs"],
  [0xc000007b, "it or one of its DLLs is built for another processor"],
  [0xc0000142, "a DLL failed to start"],
]);

const STATUSES = new Map([
  ...LOADER_STATUSES,
  [0x80000003, "a breakpoint"],
  [0xc0000005, "an access violation"],
  [0xc000001d, "an illegal instruction"],
  [0xc0000094, "a division by zero"],
  [0xc00000fd, "a stack overflow"],
  [0xc000013a, "Ctrl-C"],
  [0xc0000374, "a corrupt heap"],
  [0xc0000409, "an abort, or an overrun buffer"],
  [0xe06d7363, "an uncaught C++ exception"],
]);

/** Windows status codes are shown in hexadecimal, as they are usually documented. */
export function formatExitCode(code: number): string {
  if (code >= 0 && code < 0x80000000) return String(code);
  const meaning = STATUSES.get(code >>> 0);
  return `0x${(code >>> 0).toString(16).toUpperCase()}${meaning ? ` (${meaning})` : ""}`;
}

export function isLoaderStatus(code: number): boolean {
  return LOADER_STATUSES.has(code >>> 0);
}

/**
 * The size limit of one argument or variable. On Linux it is MAX_ARG_STRLEN without the NUL. On
 * Windows all arguments share 32,767 characters, and quoting may double their length.
 */
export const MAX_VARIABLE_BYTES: number = isWindows ? 16_000 : 128 * 1024 - 1;
