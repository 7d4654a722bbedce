import type { CompiledTable } from "../../table/compiled.js";
import type { Layer, Setting } from "../setting.js";

/** The layer of a command line, and what else it says. */
export interface CommandLine extends Layer {
  /** The command that runs, or the table itself. */
  readonly table: CompiledTable;
  /** The command that help is about: the one that was named, not the default. */
  readonly named: CompiledTable;
  readonly argv: readonly string[];
  /** What is not the table's is passed on to `rest` without a message. */
  readonly keep: boolean;
  readonly rest: readonly string[];
  /** The help, usage and version flags. */
  readonly requests: readonly Setting[];
}
