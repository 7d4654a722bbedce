import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { type Message, message, quotedName, reportOf } from "../../diagnostics/message.js";
import { errorProblem, type Problem } from "../../diagnostics/problem.js";
import { messageOf } from "../../diagnostics/text.js";
import type { Param } from "../../table/param.js";
import { MAX_DEPTH } from "../../values/data.js";
import type { ConfigNode } from "../../values/tree.js";
import { isColonList } from "../../values/value-type.js";
import type { SourceProblem } from "../setting.js";

export class FileError extends Error {
  readonly problem: Problem;

  constructor(
    readonly code: string,
    cause: Message,
    hint: Message | undefined,
    readonly line?: number | undefined,
  ) {
    super(code);
    this.problem = errorProblem(code, cause, hint);
  }

  causedBy(thrown: unknown): this {
    this.problem.thrown = thrown;
    return this;
  }
}

export function fileOrigin(
  file: string,
  line?: number,
  source: Origin["source"] = "config-file",
): Origin {
  return { source, file, ...(line && { line }), overrode: NO_ORIGINS };
}

export function fileProblem(
  file: string,
  thrown: unknown,
  source?: Origin["source"],
): SourceProblem {
  const { line, problem } =
    thrown instanceof FileError
      ? thrown
      : new FileError(
          "unreadable-file",
          message`cannot be read${reportOf(messageOf(thrown))}`,
          undefined,
        );
  return { ...problem, origin: fileOrigin(file, line, source) };
}

export interface Limits {
  mebibytes: number;
  values: number;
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

export function tooMany({ values }: Limits, what: string = "the file"): FileError {
  const cause = `${what} exceeds the limit of ${values.toLocaleString("en")} values`;
  return new FileError("limit", cause, "Make it smaller.");
}

/**
 * For config, .env and table files. That many values fit in a heap of 256 MB. A value can be nested
 * up to four levels inside the file.
 */
export const SETTINGS_LIMITS: Limits = { mebibytes: 4, values: 100_000, nesting: MAX_DEPTH + 4 };

/** Each level of a tree is an object in an array, and the deepest may have an array of labels. */
export const TREE_LIMITS: Limits = { mebibytes: 256, values: Infinity, nesting: 2 * MAX_DEPTH + 2 };

export function syntaxError(cause: Message, hint: Message, line?: number): FileError {
  return new FileError("file-syntax", cause, hint, line);
}

/** A string with separators is several values. */
export function tooManyItems(
  { separator, type, list }: Param,
  texts: readonly string[],
): Problem | undefined {
  const mayBeJson = list && texts.length === 1 && /^\s*[[{]/.test(texts[0]!);
  const separators = isColonList(type)
    ? [":", ",", "/"]
    : [(mayBeJson ? "," : separator) ?? []].flat();
  let count = 0;
  for (const each of separators)
    for (const text of texts)
      for (let at = text.indexOf(each); at >= 0; at = text.indexOf(each, at + each.length)) count++;
  return count < SETTINGS_LIMITS.values ? undefined : tooMany(SETTINGS_LIMITS, "the list").problem;
}

export function repeatedKey(key: string, first: ConfigNode, line: number): FileError {
  const cause = message`duplicate key ${quotedName(key)} (first on line ${String(first.line)})`;
  return new FileError("repeated-key", cause, "Remove one of them.", line);
}
