import { usageError } from "../config/diagnostics/exit-error.js";
import { listOf } from "../config/diagnostics/text.js";
import { compile } from "../config/table/compile.js";
import { type CompiledTable, usesPositionals } from "../config/table/compiled.js";
import { COMMANDS, PRESETS } from "./definitions.js";
import type { Invocation } from "./invocation.js";
import type { Context, Session } from "./session.js";

async function loadTable(name: string, context: Context): Promise<CompiledTable> {
  const shipped = PRESETS.get(name);
  if (shipped) return compile(shipped);
  return (await import("./table-file.js")).tableFile(name, context);
}

export async function loadTables(
  { options, tableOwner }: Invocation,
  context: Context,
): Promise<Session["tables"]> {
  const ownTable = tableOwner && COMMANDS[tableOwner].ownTable;
  if (ownTable) return [compile(await ownTable())];
  const [first = "boost-test", ...others] = options.table ?? [];
  const tables: [CompiledTable, ...CompiledTable[]] = [await loadTable(first, context)];
  for (const name of others) {
    const table = await loadTable(name, context);
    for (const other of tables) {
      const owner = [table, other].find(usesPositionals)?.definition.name;
      if (owner)
        usageError(
          `the table ${owner} has commands or positional arguments, so it cannot be combined with another table`,
          "Pass only one --table.",
        );
      const keys = new Set(other.params.map(({ path }) => path[0]));
      const shared = table.params.flatMap(({ name, path }) => (keys.has(path[0]) ? name : []));
      if (shared.length === 0) continue;
      const message = `the tables ${other.definition.name} and ${table.definition.name} both define ${listOf(shared, "and")}`;
      usageError(
        message,
        "Their configs are merged into one object, so rename the parameter in one table.",
      );
    }
    tables.push(table);
  }
  return tables;
}
