// Says why a program does not start.

import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { quoted } from "../../config/diagnostics/text.js";
import { closeSync, openSync, readSync } from "../../system/builtins.js";
import { isWindows } from "../../system/platform.js";
import { findExecutable, isLoaderStatus, type SpawnContext } from "../../system/programs.js";
import { type Exit, exitText, NOT_FOUND, NOT_RUNNABLE } from "./exit.js";
import { systemErrorText } from "./system-errors.js";

/** The system reads no more of a script's first line. */
const HEAD_BYTES = 256;

function firstLineOf(file: string): string {
  try {
    const descriptor = openSync(file, "r");
    const head = Buffer.alloc(HEAD_BYTES);
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.toString("utf8", 0, length).split("\n", 1)[0] ?? "";
  } catch {
    return "";
  }
}

function cannotRun(program: string, exitCode: number, cause: string, hint?: string): never {
  exitWith(exitCode, [error("cannot-run", `cannot run ${quoted(program)}: ${cause}`, hint)]);
}

/** The system says "no such file" both of a program and of what it needs in order to start. */
function exitAsMissing(program: string, spawnContext: SpawnContext): never {
  const file = findExecutable(program, spawnContext);
  if (!file) {
    const isPath = /[/\\]/.test(program);
    const hint =
      isPath || isWindows
        ? "Check the path."
        : "A program in this directory needs ./ before its name.";
    cannotRun(program, NOT_FOUND, "no such program", hint);
  }
  const interpreter = /^#! *([^ ]+)/.exec(firstLineOf(file))?.[1];
  if (interpreter) {
    const cause = `its interpreter ${quoted(interpreter)} does not exist`;
    cannotRun(
      program,
      NOT_FOUND,
      cause,
      "Install it, or fix the script's first line, which must end in LF.",
    );
  }
  const hint = "It was built for another system or C library. Build it on this one.";
  cannotRun(program, NOT_FOUND, "the loader that it names does not exist", hint);
}

/** Exits if the loader of Windows has ended the program, which it does without a message. */
export function rejectUnloadable(program: string, exit: Exit): void {
  const hint = "Install the library, or add its directory to PATH.";
  if (typeof exit === "number" && isLoaderStatus(exit))
    cannotRun(program, exit, `it ended with ${exitText(exit)}`, hint);
}

export function exitWithStartError(
  program: string,
  spawnContext: SpawnContext,
  thrown: unknown,
): never {
  const { code } = thrown as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR" || program === "")
    exitAsMissing(program, spawnContext);
  if (code === "E2BIG") {
    const cause = "its arguments and variables pass the system's size limit";
    cannotRun(program, NOT_RUNNABLE, cause, "Use fewer or shorter filters.");
  }
  if (code === "EFTYPE")
    cannotRun(
      program,
      NOT_RUNNABLE,
      "it is not a program for this system",
      "Put its interpreter before it.",
    );
  if (code === "EACCES") {
    cannotRun(
      program,
      NOT_RUNNABLE,
      "it is not an executable file",
      "Check the path, or chmod +x it.",
    );
  }
  cannotRun(program, NOT_RUNNABLE, systemErrorText(thrown));
}
