import type { Origin } from "../diagnostics/diagnostic.js";
import type { Flags } from "../syntax/flags.js";
import type { Syntax } from "../syntax/syntax.js";
import type { Param, ParameterSpec } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";

/** Parameters nested under one name, such as `coverage.provider` in `coverage`. */
export interface Group {
  readonly name: string;
  readonly spec: ParameterSpec;
  readonly params: readonly Param[];
}

export interface Indexes {
  readonly byName: ReadonlyMap<string, Param>;
  readonly flags: Flags<Param>;
  readonly variables: ReadonlyMap<string, Param>;
  /** A pseudo-parameter that represents `argumentsVariable` in `variables`. */
  readonly argumentsParam: Param | undefined;
  readonly builtins: readonly Param[];
}

/** A compiled table, or one of its commands together with everything that it inherits. */
export interface CompiledTable extends Indexes {
  readonly definition: AnyTable;
  readonly syntax: Syntax;
  readonly spec: CommandSpec;
  /** The command's full name, such as `["cache", "clear"]`. Empty for the table itself. */
  readonly path: readonly string[];
  readonly parent: CompiledTable | undefined;
  /** The direct subcommands, by name and by alias. */
  readonly commands: ReadonlyMap<string, CompiledTable>;
  readonly passthrough: CommandSpec["passthrough"];
  readonly params: readonly Param[];
  readonly groups: ReadonlyMap<string, Group>;
  readonly positionals: readonly Param[];
  readonly hasSecrets: boolean;
  readonly hasDeprecated: boolean;
  /** Every result starts as a copy of these two. */
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly defaultOrigins: Readonly<Record<string, Origin>>;
  readonly required: readonly Param[];
  readonly constrained: readonly Param[];
  /** The parameters whose default is copied or resolved for each result. */
  readonly withFreshDefault: readonly Param[];
}
