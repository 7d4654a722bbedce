// A table as the engine uses it.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { Flags } from "../syntax/flags.js";
import type { Syntax } from "../syntax/syntax.js";
import type { Param, ParameterSpec } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";

/** Rows under one name, as `coverage` has `coverage.provider`. */
export interface Group {
  readonly name: string;
  readonly spec: ParameterSpec;
  readonly params: readonly Param[];
}

export interface Indexes {
  readonly byName: ReadonlyMap<string, Param>;
  readonly flags: Flags<Param>;
  readonly variables: ReadonlyMap<string, Param>;
  /** Stands among the variables for the one that holds arguments. It is no parameter. */
  readonly argumentsParam: Param | undefined;
  /** Help, usage and version, as far as the table has them. */
  readonly builtins: readonly Param[];
}

/** A table, or one of its commands with all that it inherits. */
export interface CompiledTable extends Indexes {
  readonly definition: AnyTable;
  readonly syntax: Syntax;
  /** What the author wrote for this command, or for the table itself. */
  readonly spec: CommandSpec;
  /** The words of the command's full name. The table itself has none. */
  readonly path: readonly string[];
  readonly parent: CompiledTable | undefined;
  /** The commands right below it, by their names and aliases. */
  readonly commands: ReadonlyMap<string, CompiledTable>;
  readonly passthrough: CommandSpec["passthrough"];
  readonly params: readonly Param[];
  readonly groups: ReadonlyMap<string, Group>;
  readonly positionals: readonly Param[];
  /** A row of any command of the table is secret. */
  readonly hasSecrets: boolean;
  readonly hasDeprecated: boolean;
  /** What every result starts as a copy of. */
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly defaultOrigins: Readonly<Record<string, Origin>>;
  readonly required: readonly Param[];
  /** The rows that name others in `conflicts` or `requires`. */
  readonly constrained: readonly Param[];
  /** The rows whose default is made afresh for each result. */
  readonly withFreshDefault: readonly Param[];
}
