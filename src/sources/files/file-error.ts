// Why a file cannot be read. Readers throw it, and their callers turn it into a diagnostic.

import { type Diagnostic, error, NO_ORIGINS, type Source } from "../../diagnostics/diagnostic.js";
import { errorSummary } from "../../diagnostics/text.js";
import { MAX_DEPTH } from "../../values/limits.js";
import { fileLocation } from "../setting.js";

export class FileError extends Error {
  constructor(
    readonly code:
      | "missing-file"
      | "unreadable-file"
      | "file-syntax"
      | "repeated-key"
      | "limit"
      | "cycle",
    cause: string,
    readonly hint: string,
    readonly line?: number | undefined,
  ) {
    super(cause);
  }
}

export function fileDiagnostic(file: string, thrown: unknown): Diagnostic {
  if (!(thrown instanceof FileError)) {
    return error("unreadable-file", `${fileLocation(file, undefined)}: ${errorSummary(thrown)}`);
  }
  return error(thrown.code, `${fileLocation(file, thrown.line)}: ${thrown.message}`, thrown.hint);
}

/** The same, for a file that is one of the sources. */
export function sourceDiagnostic(source: Source, file: string, thrown: unknown): Diagnostic {
  const line = thrown instanceof FileError ? thrown.line : undefined;
  const origin = { source, file, ...(line && { line }), overrode: NO_ORIGINS };
  return { ...fileDiagnostic(file, thrown), origin };
}

/** How much a kind of file may hold. */
export interface Limits {
  mebibytes: number;
  /** Lists and objects inside each other, the file's own wrapping included. */
  nesting: number;
}

export function tooDeep(line?: number): FileError {
  return new FileError(
    "limit",
    `the data is nested more than ${MAX_DEPTH} levels deep`,
    "Reduce the nesting.",
    line,
  );
}

export function tooLarge({ mebibytes }: Limits, what: string = "the file"): FileError {
  return new FileError(
    "limit",
    `${what} exceeds the limit of ${mebibytes} MiB`,
    "Make it smaller.",
  );
}

/** For config, .env and table files. A value of full depth sits up to four levels inside one. */
export const SETTINGS_LIMITS: Limits = { mebibytes: 4, nesting: MAX_DEPTH + 4 };

/** Each level is an object in a list, and the deepest unit may hold a list of labels. */
export const TREE_LIMITS: Limits = { mebibytes: 256, nesting: 2 * MAX_DEPTH + 2 };
