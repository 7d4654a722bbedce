import { NO_ORIGINS, type Origin, type SourceDiagnostic } from "../../diagnostics/diagnostic.js";
import { errorSummary } from "../../diagnostics/text.js";
import { MAX_DEPTH } from "../../values/data.js";
import { errorProblem, type Problem } from "../../values/value-type.js";
import { fileLocation, problemAt } from "../origin.js";

export class FileError extends Error {
  constructor(
    readonly code: string,
    cause: string,
    readonly hint: string | undefined,
    readonly line?: number | undefined,
    /** For an error that quotes the file. */
    readonly redacted?: Problem["redacted"],
  ) {
    super(cause);
  }

  get problem(): Problem {
    return { ...errorProblem(this.code, this.message, this.hint), redacted: this.redacted };
  }
}

export function fileDiagnostic(
  file: string,
  thrown: unknown,
  source: Origin["source"] = "config-file",
): SourceDiagnostic {
  const { line, problem } =
    thrown instanceof FileError
      ? thrown
      : new FileError("unreadable-file", errorSummary(thrown), undefined);
  const origin = { source, file, ...(line && { line }), overrode: NO_ORIGINS };
  return problemAt(fileLocation(file, line), problem, origin);
}

export interface Limits {
  mebibytes: number;
  /** The maximum depth of arrays and objects, counted from the top of the file. */
  nesting: number;
}

export function tooDeep(line?: number): FileError {
  const cause = `the data is nested more than ${MAX_DEPTH} levels deep`;
  return new FileError("limit", cause, "Reduce the nesting.", line);
}

export function tooLarge({ mebibytes }: Limits, what: string = "the file"): FileError {
  return new FileError(
    "limit",
    `${what} exceeds the limit of ${mebibytes} MiB`,
    "Make it smaller.",
  );
}

/** For config, .env and table files. A value can be nested up to four levels inside the file. */
export const SETTINGS_LIMITS: Limits = { mebibytes: 4, nesting: MAX_DEPTH + 4 };

/** Each level of a tree is an object in an array, and the deepest may have an array of labels. */
export const TREE_LIMITS: Limits = { mebibytes: 256, nesting: 2 * MAX_DEPTH + 2 };

export const syntaxError = (
  cause: string,
  hint: string,
  line?: number,
  redacted?: Problem["redacted"],
): FileError => new FileError("file-syntax", cause, hint, line, redacted);
