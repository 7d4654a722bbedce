// The interface of a value type, which converts between strings and values. It knows no sources.

import type { Problem } from "../diagnostics/problem.js";
import type { Fields } from "./field-checks.js";
import type { Schema } from "./json-schema/walk.js";
import type { ConfigNode } from "./tree.js";

/** The level and sink that a logger of one format gets when they are omitted. */
export interface LoggerDefaults {
  level: string;
  /** `{program}` is replaced by the program's name. */
  sink: string;
  /** If the format is given again without a level, keep the earlier level. */
  keepsLevel?: boolean;
}

/** A validator from Zod, Valibot, ArkType or another library that implements Standard Schema. */
export interface StandardSchema {
  readonly "~standard": { readonly validate: (value: unknown) => unknown };
}

/** The parameter fields that only some types have. */
export interface TypeOptions {
  /** The string is a file name. A `"sink"` is an output file, `stdout` or `stderr`. */
  file?: boolean | "sink";
  /** Whether the boolean has a `--no-NAME` flag. With `true`, help always shows it. */
  negatable?: boolean;
  /** The allowed values of an enum. With `true` or `false`, it also accepts yes, no and so on. */
  values?: readonly (string | boolean)[];
  /** Alternative spellings, each mapped to the value that it means. */
  synonyms?: Readonly<Record<string, string>>;
  /** The smallest allowed value. For a duration, it is in milliseconds. */
  min?: number;
  /** The largest allowed value. For a duration, it is in milliseconds. */
  max?: number;
  /** The log formats, each with its default level and sink. */
  formats?: Readonly<Record<string, LoggerDefaults>>;
  /** The log levels. */
  levels?: readonly string[];
  /** The JSON Schema that the value must match. The value's type is inferred from it. */
  schema?: object | boolean;
}

/** The part of a parameter's declaration that a value type reads. */
export interface ValueSpec extends TypeOptions {
  type: string | { parse(text: string): unknown } | StandardSchema;
  default?: unknown;
}

/** The value of one of the settings that are combined. */
export interface Part {
  value: unknown;
  /** It is a flag without a value. */
  isBare: boolean;
  /** For `--NAME.a.b=x`, the keys `a` and `b`. The value is then `{ a: { b: x } }`. */
  keys: readonly string[] | undefined;
}

/** The type of one parameter. A result of reading is meaningless if an error was added to `problems`. */
export interface ValueType {
  /** The type's name. All numbers are `number`, and an author's own type is `parse` or `validator`. */
  readonly kind: Exclude<TypeName, "unsigned" | "long"> | "parse" | "validator";
  read(text: string, problems: Problem[]): unknown;
  /** Reads a native value of a config file. Returns undefined for one of another type. */
  readNode?(node: ConfigNode, problems: Problem[]): unknown;
  /** Reads `--NAME.a.b=text`, for a type whose objects merge. */
  readKey?(keys: readonly string[], text: string, problems: Problem[]): unknown;
  /** Splits a list, in place of its separator. */
  split?(text: string, problems: Problem[]): string[];
  /** Formats one item. Returns undefined for a value of another type. */
  write(value: unknown): string | undefined;
  /** The value of the flag on its own. A type that has one is a switch. */
  readonly bareValue?: unknown;
  /** Combines repeated settings into one value, in place of a list. */
  combine?(parts: readonly Part[], problems: Problem[]): unknown;
  /** Runs on the final value. */
  complete?(value: unknown, program: string, problems: Problem[]): unknown;
  /** A copy of an item in which its own secrets are masked. */
  withoutSecrets?(item: unknown): unknown;

  readonly placeholder: string;
  /** Completes the sentence "Expected …". */
  describe(): string;
  /** Only for a type whose syntax an example helps to explain. */
  readonly example?: string | undefined;
  readonly choices?: readonly string[];
  /** The forms of one item in a config file. By default, any string. */
  schema?(): Schema[];
}

export type TypeName =
  | "string"
  | "boolean"
  | "enum"
  | "unsigned"
  | "long"
  | "number"
  | "count"
  | "duration"
  | "path"
  | "map"
  | "any"
  | "filters"
  | "loggers"
  | "json";

/** What a table can name as a `type`: how to check a declaration, and how to make its value type. */
export interface TypeDefinition {
  /** `merges` says that the parameter has `merge` and is no list. */
  create(spec: ValueSpec, context: { isLenient: boolean; merges: boolean }): ValueType;
  /** The fields of `TypeOptions` that this type has. */
  readonly fields?: Fields;
  readonly requiredFields?: readonly string[];
  /** The common fields that make no sense for this type. */
  readonly excludedFields?: readonly string[];
  check?(spec: ValueSpec, fail: (path: string[], message: string) => never): void;
}

/** One string gives several items, separated by ":". */
export function isColonList({ kind }: ValueType): boolean {
  return kind === "filters" || kind === "loggers";
}

/** Nearly any string is valid, so stray quotes and spaces become part of the value. */
export function isText({ kind }: ValueType): boolean {
  return kind === "string" || kind === "path" || kind === "filters";
}

/** The table author's code produces the value, so nothing is known about it. */
export function isOpaque({ kind }: ValueType): boolean {
  return kind === "parse" || kind === "validator" || kind === "any";
}

/** A config file can give it any data. */
export function takesData({ kind }: ValueType): boolean {
  return kind === "json" || kind === "validator" || kind === "any";
}
