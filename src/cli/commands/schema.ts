import { usageError } from "../../config/diagnostics/exit-error.js";
import { printableJson } from "../../config/diagnostics/text.js";
import { jsonSchema } from "../../config/generate/json-schema.js";
import { boostTest } from "../../presets/boost.js";
import { runTable } from "../../runner/table.js";
import { rejectExtraArgs } from "../invocation.js";
import type { Session } from "../session.js";

export function schemaText({ invocation, tables: [table, another] }: Session): string {
  rejectExtraArgs(invocation, 0);
  if (another)
    usageError("schema takes only one table, because each table has its own config file");
  // Boost.Test's config file also contains the keys of `run`.
  const definition = table.definition === boostTest ? runTable : table.definition;
  return `${printableJson(jsonSchema(definition), 2)}\n`;
}
