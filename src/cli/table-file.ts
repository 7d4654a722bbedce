// Reads the table that --table names by its path.

import tableSchema from "../../schema/table.schema.json" with { type: "json" };
import { misuse } from "../diagnostics/exit-error.js";
import { causeOf, listed, quoted } from "../diagnostics/text.js";
import { isModule } from "../sources/config-file/document.js";
import { SETTINGS_LIMITS } from "../sources/files/file-error.js";
import { existsSync, resolve } from "../system/builtins.js";
import { levelsOf, ownRows } from "../table/commands.js";
import { compile } from "../table/compile.js";
import type { CompiledTable } from "../table/compiled.js";
import { textsOf } from "../table/param.js";
import type { AnyTable } from "../table/table.js";
import type { TableError } from "../table/validate.js";
import { type Violation, violations } from "../values/json-schema/validate.js";
import { isRecord } from "../values/value-type.js";
import type { Context } from "./context.js";
import { loadData, refuseViolations } from "./data-file.js";

function isTable(value: object): boolean {
  return "parameters" in value || "commands" in value;
}

/** A module without a default export may export one table under any name. */
function tableIn(value: unknown): unknown {
  if (!isRecord(value) || isTable(value)) return value ?? null;
  const tables = Object.values(value).filter((each) => isRecord(each) && isTable(each));
  return tables.length === 1 ? tables[0] : value;
}

/** `defineTable` leaves these to the first use, to spare ajv's load time. Here it is loaded anyway. */
function jsonRowFaults(table: CompiledTable): Violation[] {
  return levelsOf(table)
    .flatMap(ownRows)
    .flatMap((row): Violation[] => {
      const { location, spec } = row;
      if (!spec.schema) return [];
      try {
        violations(spec.schema, null);
      } catch (thrown) {
        return [{ path: [...location, "schema"], cause: `is no JSON Schema: ${causeOf(thrown)}` }];
      }
      return (["default", "implicit"] as const).flatMap((field) => {
        const texts = spec[field] === undefined ? [] : textsOf(row, spec[field]);
        const faults = texts.flatMap((text) => violations(spec.schema!, JSON.parse(text!)));
        return faults.map(({ path, cause }) => ({
          path: [...location, field, ...path],
          cause,
        }));
      });
    });
}

function faultsOf(table: unknown, isCode: boolean): Violation[] {
  // The schema describes data, so a module's functions are left to the table's own checks.
  const faults = isCode ? [] : violations(tableSchema, table);
  if (faults.length > 0) return faults;
  try {
    return jsonRowFaults(compile(table as AnyTable));
  } catch (thrown) {
    const { path, message, code } = thrown as TableError;
    if (code !== "bad-table") throw thrown;
    return [{ path, cause: message.slice(["table", ...path].join(".").length + 1) }];
  }
}

export async function tableFile(
  name: string,
  context: Context,
  shipped: readonly string[],
): Promise<CompiledTable> {
  const file = resolve(context.cwd, name);
  if (!/[./\\]/.test(name) && !existsSync(file)) {
    misuse(
      `--table: ${quoted(name)} is neither a shipped table nor a file`,
      `Give ${listed([...shipped, "a file's path"])}.`,
    );
  }
  const document = await loadData(context, file, SETTINGS_LIMITS);
  const table = isModule(file) ? tableIn(document.value) : (document.value ?? null);
  refuseViolations("table", file, document, faultsOf(table, isModule(file)));
  return compile(table as AnyTable);
}
