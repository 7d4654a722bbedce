// What `parse` and `resolve` take and give.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ConfigOf, GroupKeys, LeafCommands, OriginsOf, ParametersOf } from "../table/infer.js";
import type { KeepsKeys, Origins } from "../table/table.js";

export type AnyConfig = Record<string, unknown>;

/** The result of right input. */
export interface Resolved<C, O = Origins<C>> {
  status: "ok";
  /** The full name of the command, in a table that has commands. */
  command?: string;
  config: C;
  /** The arguments that are not the table's. */
  rest: string[];
  origins: O;
  warnings: Diagnostic[];
  /** With `files.unknownKeys: "keep"`, the keys of the config files that are not the table's. */
  unknown?: Record<string, unknown>;
}

/** A config, a text that the user asked for, or every mistake (errors first, then warnings). */
export type Result<C> =
  Resolved<C> | { status: "help"; text: string } | { status: "error"; diagnostics: Diagnostic[] };

type ResolvedLeaf<Leaf> = Leaf extends { name: infer Name; parameters: infer P }
  ? Resolved<ConfigOf<P>, OriginsOf<P>> & (Name extends "" ? unknown : { command: Name })
  : never;

/** The result of right input to a table with commands or groups. Its `command` narrows its `config`. */
export type ResolvedOf<T> = ResolvedLeaf<LeafCommands<T>> &
  (T extends KeepsKeys ? { unknown: Record<string, unknown> } : unknown);

export type ResultOf<T> = ResolvedOf<T> | Exclude<Result<unknown>, { status: "ok" }>;

/** Only a table with commands, groups or kept keys fits. The results of others need no more than their config's type. */
export type Structured<T> = T extends { commands: object } | KeepsKeys
  ? unknown
  : [GroupKeys<ParametersOf<T>>] extends [never]
    ? never
    : unknown;

/** The input of `parse`. */
export interface ParseOptions {
  /** The arguments, without the program's name. */
  argv: readonly string[];
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Names the program in help and in default sinks. By default, the table's name. */
  program?: string | undefined;
  /** `keep` passes all that is not the table's on to `rest`, with no message. */
  unknown?: "error" | "keep" | undefined;
  /** The folder that paths are relative to. Without one, `parse` leaves them as they were typed. */
  cwd?: string | undefined;
  /** The width of help. */
  columns?: number | undefined;
}

/** The input of `resolve`. What is left out comes from the process. */
export interface ResolveOptions extends Omit<ParseOptions, "argv"> {
  argv?: readonly string[] | undefined;
  /** A file that must exist, or `false` for none. By default it is searched for. */
  configFile?: string | false | undefined;
  /** The same, or a list of such files from the highest to the lowest. */
  envFile?: string | readonly string[] | false | undefined;
  /** The profile of the config files to use, or several. Only the table's own flag for it beats this. */
  profile?: string | readonly string[] | undefined;
}
