// A table as its author writes it.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { SyntaxName } from "../syntax/syntaxes.js";
import type { LoggerDefaults } from "../values/value-type.js";
import type { ConfigOf } from "./config.js";

interface ParameterBase {
  /** One line for the summary. */
  help?: string;
  /** More text, for `--help=name` and the reference. */
  details?: string;
  /** The heading under which help lists it. */
  group?: string;
  /** A value, as typed, for help to show. */
  example?: string;
  /** One letter or digit. */
  short?: string;
  /** More long names. */
  aliases?: readonly string[];
  /** The variable, or `false` for none. By default, `envPrefix` and the upper-cased name. */
  env?: string | false;
  default?: unknown;
  /** The value of the bare flag. */
  implicit?: unknown;
  required?: boolean;
  /** Each use adds to a list. */
  repeatable?: boolean;
  /** Splits a value into a list. */
  separator?: string;
  /** Masks the value in messages, origins and `explain`. */
  secret?: boolean;
}

/** One row of a table. */
export type Parameter = ParameterBase &
  (
    | {
        type: "string";
        /** It names a file; a `sink` is written to, and may be `stdout` or `stderr`. */
        file?: boolean | "sink";
      }
    | { type: "boolean"; negatable?: boolean }
    | { type: "enum"; values: readonly string[]; synonyms?: Readonly<Record<string, string>> }
    | { type: "unsigned" | "long" | "number"; min?: number; max?: number }
    | { type: "filters" }
    | {
        type: "loggers";
        formats: Readonly<Record<string, LoggerDefaults>>;
        levels: readonly string[];
        synonyms?: Readonly<Record<string, string>>;
      }
    | { type: "json"; schema?: object | boolean }
    | { type: { /** Throws to refuse the text. */ parse(text: string): unknown } }
  );

export type ParameterMap = Readonly<Record<string, Parameter>>;

/** The origin of each value of a config. */
export type Origins<C> = { [Name in keyof C]-?: Origin };

/** What a table's `rules` can see and do. */
export interface RuleContext<C> {
  readonly origins: Readonly<Origins<C>>;
  /** Sets a value, and records that it follows from the parameter `via`. */
  set<Name extends keyof C>(name: Name, value: C[Name], via: keyof C): void;
  /** Warns of a parameter, at the place where it was set. */
  warn(name: keyof C, message: string, hint?: string): void;
  /** Refuses a parameter, at the place where it was set. */
  fail(name: keyof C, message: string, hint?: string): void;
}

/** What a table says beside its parameters and rules. */
export interface TableHead {
  /** Names the program in help, and its config file. */
  name: string;
  /** One line at the top of help. */
  description?: string;
  /** Without one, only rows that name an `env` have a variable. */
  envPrefix?: string;
  /** `gnu` by default. */
  syntax?: SyntaxName;
  /** Adds the version flag. */
  version?: string;
  /** The exit code for bad input; 2 by default. */
  exitCode?: number;
  /** The string parameter that names a config file. */
  configParameter?: string;
}

/** A table of the given parameters. */
export interface Table<P extends ParameterMap> extends TableHead {
  parameters: P;
  /** The last step, for rules between parameters. It runs once every value is valid. */
  rules?: (config: ConfigOf<P>, context: RuleContext<ConfigOf<P>>) => void;
}

/** The config that a table gives: `Config<typeof table>`. */
export type Config<T extends { parameters: ParameterMap }> = ConfigOf<T["parameters"]>;

/** Any table at all, for functions that take one. */
export interface AnyTable extends TableHead {
  parameters: ParameterMap;
  rules?: ((config: never, context: never) => void) | undefined;
}
