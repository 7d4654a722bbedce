// What every value type offers. A value type turns text into a value and knows no sources.

import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** What a logger of one format gets for the fields that its text leaves out. */
export interface LoggerDefaults {
  level: string;
  /** `{program}` stands for the program's name. */
  sink: string;
  /** A repeat of this format that names no level keeps the earlier one. */
  keepsLevel?: boolean;
}

/** A validator of Zod, Valibot, ArkType or another library that follows Standard Schema. */
export interface StandardSchema {
  readonly "~standard": { readonly validate: (value: unknown) => unknown };
}

/** The fields of a row that value types read. */
export interface ValueSpec {
  type: string | { parse(text: string): unknown } | StandardSchema;
  values?: readonly string[];
  synonyms?: Readonly<Record<string, string>>;
  min?: number;
  max?: number;
  formats?: Readonly<Record<string, LoggerDefaults>>;
  levels?: readonly string[];
  schema?: object | boolean;
}

/** A fault in a value, before anyone knows where the value stood. */
export interface Problem {
  severity: Diagnostic["severity"];
  code: string;
  cause: string;
  /** A validator's own words, which the cause holds too. */
  reason?: string;
  /** The whole text, corrected. */
  fix?: string | undefined;
  /** What to do, where no corrected text is known. */
  hint?: string | undefined;
}

export interface ValueType {
  /** One text gives a list of items. */
  readonly many?: true;
  /** The value of a text. After an error among the problems it means nothing. */
  read(text: string, spec: ValueSpec, problems: Problem[]): unknown;
  /** The text of a value (of one item, for a list), or nothing for a value of another type. */
  write(value: unknown): string | undefined;
  /** The value of what a config file holds as it is, for the types that take more than text. */
  readNative?(value: unknown, spec: ValueSpec, problems: Problem[]): unknown;
  /** The items of a whole value, where that is no array. */
  itemsOf?(value: unknown): unknown[];
  /** A last step on the whole value of a row, once all its settings are read. */
  complete?(value: unknown, spec: ValueSpec, program: string, problems: Problem[]): unknown;
  /** What is odd about the row itself. It is told when the row is set. */
  lint?(spec: ValueSpec): Problem[];
  /** Completes "It takes …". */
  describe(spec: ValueSpec): string;
  example(spec: ValueSpec): string;
}

export function reject(problems: Problem[], cause: string, fix?: string): undefined {
  problems.push({ severity: "error", code: "invalid-value", cause, fix });
}

export function warn(problems: Problem[], code: string, cause: string, fix?: string): void {
  problems.push({ severity: "warning", code, cause, fix });
}

/** The non-empty pieces between separators. On short texts this is much faster than `split`. */
export function splitNonEmpty(text: string, separator: string): string[] {
  const found: string[] = [];
  for (let start = 0; start < text.length; ) {
    let end = text.indexOf(separator, start);
    if (end < 0) end = text.length;
    if (end > start) found.push(text.slice(start, end));
    start = end + separator.length;
  }
  return found;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
