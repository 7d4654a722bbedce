import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ConfigOf, LeafCommands, OriginsOf } from "../table/infer.js";
import type { Overrides } from "../table/infer-config-file.js";
import type { KeepsKeys, Origins } from "../table/table.js";

export type AnyConfig = Record<string, unknown>;

/** The result for valid input. */
export interface Resolved<C, O = Origins<C>> {
  status: "ok";
  /** The full name of the command, in a table that has commands. */
  command?: string;
  config: C;
  /** The arguments that the table did not use, such as those after `--`. */
  rest: string[];
  origins: O;
  warnings: Diagnostic[];
  /** With `files.unknownKeys: "keep"`, the config keys that are not parameters. */
  unknown?: Record<string, unknown>;
  /** The absolute paths of the files that were read, highest priority first. `parse` reads none. */
  files?: string[];
}

/** A config, the text for --help or --version, or all errors followed by all warnings. */
export type Result<C, Extra = unknown> =
  | (Resolved<C> & Extra)
  | { status: "help"; text: string }
  | { status: "error"; diagnostics: Diagnostic[] };

type ResolvedLeaf<Leaf> = Leaf extends { name: infer Name; parameters: infer P }
  ? Resolved<ConfigOf<P>, OriginsOf<P>> & (Name extends "" ? unknown : { command: Name })
  : never;

/** The result for valid input to a table. Checking `command` narrows `config`. */
export type ResolvedOf<T, Extra = unknown> = ResolvedLeaf<LeafCommands<T>> &
  Extra &
  (T extends KeepsKeys ? { unknown: Record<string, unknown> } : unknown);

export type ResultOf<T, Extra = unknown> =
  ResolvedOf<T, Extra> | Exclude<Result<unknown>, { status: "ok" }>;

/** The options of `parse`. */
export interface ParseOptions {
  /** The arguments, without the program's name. */
  argv: readonly string[];
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The program's name in help and in default sinks. By default, the table's name. */
  program?: string | undefined;
  /** With `keep`, unknown flags and arguments go to `rest` instead of being errors. */
  unknown?: "error" | "keep" | undefined;
  /** The directory that paths are relative to. Without it, `parse` leaves paths as typed. */
  cwd?: string | undefined;
  /** The width that help is wrapped to. */
  columns?: number | undefined;
}

/**
 * The options of `resolve`. `argv`, `env` and `cwd` default to those of the process. To use
 * `overrides`, give it the type of the table.
 */
export interface ResolveOptions<T = never> extends Omit<ParseOptions, "argv"> {
  argv?: readonly string[] | undefined;
  /**
   * The config file, which must exist, or `false` for none. By default it is searched for. In a
   * list, earlier files have priority.
   */
  configFile?: string | readonly string[] | false | undefined;
  /** Like `configFile`, for `.env` files. */
  envFile?: string | readonly string[] | false | undefined;
  /** The profile or profiles to use. Only the table's own profile flag overrides this. */
  profile?: string | readonly string[] | undefined;
  /** Settings from the program itself, in the form of a config file. They win over every source. */
  overrides?: Overrides<T> | undefined;
}

/** A result as `toArgv`, `toEnv` and `explain` take it, with or without groups. */
export type ResolvedLike<C> = Omit<Resolved<C>, "origins"> & { origins: object };
