// What `parse` and `resolve` take and give.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Origins } from "../table/table.js";

/** The result of right input. */
export interface Resolved<C> {
  status: "ok";
  config: C;
  /** The arguments that are not the table's. */
  rest: string[];
  origins: Origins<C>;
  warnings: Diagnostic[];
}

/** A config, a text that the user asked for, or every mistake (errors first, then warnings). */
export type Result<C> =
  Resolved<C> | { status: "help"; text: string } | { status: "error"; diagnostics: Diagnostic[] };

/** The input of `parse`. */
export interface ParseOptions {
  /** The arguments, without the program's name. */
  argv: readonly string[];
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Names the program in help and in default sinks. By default, the table's name. */
  program?: string | undefined;
  /** `keep` passes all that is not the table's on to `rest`, with no message. */
  unknown?: "error" | "keep" | undefined;
  /** The width of help. */
  columns?: number | undefined;
}

/** The input of `resolve`. What is left out comes from the process. */
export interface ResolveOptions extends Omit<ParseOptions, "argv"> {
  argv?: readonly string[] | undefined;
  cwd?: string | undefined;
  /** A file that must exist, or `false` for none. By default it is searched for. */
  configFile?: string | false | undefined;
  /** A file that must exist, or `false` for none. By default it is searched for. */
  envFile?: string | false | undefined;
}
