import { compile } from "./compile.js";
import type { Checked, ConfigOf } from "./config.js";
import type { AnyTable, ParameterMap, RuleContext, Table, TableHead } from "./table.js";

/**
 * Checks a table and returns it, typed so that results know its parameters.
 * Throws a `TypeError` with the code `bad-table` at a mistake.
 */
export function defineTable<const P extends ParameterMap, Prefix extends string = never>(
  table: TableHead & {
    envPrefix?: Prefix;
    parameters: P & NoInfer<Checked<P, Prefix>>;
    rules?: NoInfer<(config: ConfigOf<P>, context: RuleContext<ConfigOf<P>>) => void>;
  },
): Table<P> {
  compile(table as unknown as AnyTable);
  return table as unknown as Table<P>;
}
