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
  separator?: string;
}

/** The value of one of the settings that are combined. */
export interface Part {
  value: unknown;
  /** It is a flag without a value. */
  isBare?: boolean;
  /** For `--NAME.a.b=x`, the keys `a` and `b`. The value is then `{ a: { b: x } }`. */
  keys?: readonly string[] | undefined;
}

export interface ValueType {
  /** Parses a string. The result is meaningless if an error was added to `problems`. */
  read(text: string, spec: ValueSpec, problems: Problem[]): unknown;
  /** Formats one item. Returns undefined for a value of another type. */
  write(value: unknown): string | undefined;
  /** Converts a config file's value to a string for `read`. `raw` is its source text. */
  fromConfig?(
    value: unknown,
    raw: string | undefined,
    accepts: (text: string) => boolean,
  ): string | undefined;
  /** Validates a config file's value directly, without converting it to a string. */
  readNative?(value: unknown, spec: ValueSpec, problems: Problem[], node?: ConfigNode): unknown;
  /** The mistakes in a whole object or list, each with its path. */
  validate?(value: unknown, spec: ValueSpec): Problem[];
  /** Converts or copies one item of a `default`, `implicit` or `negated` field. */
  fromDeclared?(item: unknown): unknown;
  /** The value of the flag on its own. A type that has one is a switch. */
  bareValue?(spec: ValueSpec): unknown;
  /** Combines repeated settings into one value, in place of a list. `fallback` is the default. */
  combine?(parts: readonly Part[], problems: Problem[], fallback: unknown): unknown;
  /** Runs on the final value. */
  complete?(value: unknown, spec: ValueSpec, program: string, problems: Problem[]): unknown;
  /** A copy of an item in which its own secrets are masked. */
  withoutSecrets?(item: unknown): unknown;
  /** The default of a parameter that declares none. */
  readonly initial?: unknown;

  /** One string gives several items, separated by ":". */
  readonly isList?: true;
  /** The items are `[key, value]` pairs, and the value is an object. */
  readonly isMap?: true;
  /** `--no-NAME` sets it to false. */
  readonly isBoolean?: true;
  readonly isNumber?: true;
  /** Each use of the flag adds one. */
  readonly isCounter?: true;
  /** Nearly any string is valid, so stray quotes and spaces become part of the value. */
  readonly isText?: true;
  /** The value is made absolute. */
  readonly isPath?: true;
  /** The table author's code produces the value, so nothing is known about it. */
  readonly isOpaque?: true;
  readonly containsPaths?: true;
  readonly acceptsAnyJson?: true;

  /** The fields of `TypeOptions` that this type has. */
  readonly fields?: Fields;
  readonly requiredFields?: readonly string[];
  /** The common fields that make no sense for this type. */
  readonly excludedFields?: readonly string[];

  checkSpec?(spec: ValueSpec, fail: (path: string[], message: string) => never): void;
  /** A cheaper check than `read` for a declared value. */
  acceptsDeclared?(text: string, spec: ValueSpec): boolean;
  /** The variant that is used for `merge` without a list. */
  readonly merging?: ValueType;
  /** Returns the variant for a declaration, if it needs one. */
  variantFor?(spec: ValueSpec): ValueType | undefined;
  /** The variant for a lenient syntax. */
  readonly lenient?: ValueType;

  readonly placeholder: string;
  /** Completes the sentence "Expected …". */
  describe(spec: ValueSpec): string;
  /** Only for a type whose syntax an example helps to explain. */
  example?(spec: ValueSpec): string;

  choices?(spec: ValueSpec): readonly string[];
  /** The forms of one item in a config file. A string is not checked further. By default, any string. */
  schema?(spec: ValueSpec): Schema[];
}
