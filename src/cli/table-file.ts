import { existsSync } from "node:fs";
import { resolve } from "node:path";
import tableSchema from "../../schema/table.schema.json" with { type: "json" };
import { usageError } from "../config/diagnostics/exit-error.js";
import { errorSummary, listOf, quoted } from "../config/diagnostics/text.js";
import { isModule } from "../config/sources/config-file/document.js";
import { SETTINGS_LIMITS } from "../config/sources/files/file-error.js";
import { compile } from "../config/table/compile.js";
import { allCommands, type CompiledTable } from "../config/table/compiled.js";
import { formatItems } from "../config/table/param.js";
import type { AnyTable } from "../config/table/table.js";
import type { TableError } from "../config/table/validate.js";
import { isRecord } from "../config/values/data.js";
import { type Violation, validateJson } from "../config/values/json-schema/validate.js";
import { loadData, rejectViolations } from "./data-file.js";
import { PRESETS } from "./definitions.js";
import type { Context } from "./session.js";

function isTable(value: object): boolean {
  return "parameters" in value || "commands" in value;
}

/** A module without a default export may export one table under any name. */
function tableIn(value: unknown): unknown {
  if (!isRecord(value) || isTable(value)) return value ?? null;
  const tables = Object.values(value).filter((each) => isRecord(each) && isTable(each));
  return tables.length === 1 ? tables[0] : value;
}

/** `defineTable` skips these checks to avoid loading ajv, but here it is already loaded. */
function jsonParamViolations(table: CompiledTable): Violation[] {
  return allCommands(table)
    .flatMap(({ ownParams }) => ownParams)
    .flatMap((param): Violation[] => {
      const { location, spec } = param;
      if (!spec.schema) return [];
      try {
        validateJson(spec.schema, null);
      } catch (thrown) {
        return [
          {
            path: [...location, "schema"],
            cause: `is not a valid JSON Schema: ${errorSummary(thrown)}`,
          },
        ];
      }
      return (["default", "implicit"] as const).flatMap((field) => {
        const texts = spec[field] === undefined ? [] : formatItems(param, spec[field]);
        const problems = texts.flatMap((text) => validateJson(spec.schema!, JSON.parse(text!)));
        return problems.map(({ path, cause }) => ({
          path: [...location, field, ...path],
          cause,
        }));
      });
    });
}

function tableViolations(table: unknown, isCode: boolean): Violation[] {
  // The schema describes data, so a module's functions are left to the table's own checks.
  const problems = isCode ? [] : validateJson(tableSchema, table);
  if (problems.length > 0) return problems;
  try {
    return jsonParamViolations(compile(table as AnyTable));
  } catch (thrown) {
    const { path, message, code } = thrown as TableError;
    if (code !== "bad-table") throw thrown;
    return [{ path, cause: message.slice(["table", ...path].join(".").length + 1) }];
  }
}

export async function tableFile(name: string, context: Context): Promise<CompiledTable> {
  const file = resolve(context.cwd, name);
  if (!/[./\\]/.test(name) && !existsSync(file)) {
    usageError(
      `--table: ${quoted(name)} is neither a built-in table nor a file`,
      `Expected ${listOf([...PRESETS.keys(), "the path of a file"])}.`,
    );
  }
  const root = await loadData(file, SETTINGS_LIMITS);
  const table = isModule(file) ? tableIn(root.value) : (root.value ?? null);
  rejectViolations("table", file, root, tableViolations(table, isModule(file)));
  return compile(table as AnyTable);
}
