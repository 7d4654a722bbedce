// Prints the JSON Schema of a table's config file.

import { runTable } from "../../binaries/run-table.js";
import { misuse } from "../../diagnostics/exit-error.js";
import { printableJson } from "../../diagnostics/text.js";
import { jsonSchema } from "../../generate/json-schema.js";
import { boostTest } from "../../presets/boost.js";
import { refuseWords } from "../invocation.js";
import type { Session } from "../session.js";

export function schemaText({ invocation, tables: [table, another] }: Session): string {
  refuseWords(invocation, 0);
  if (another) misuse("schema takes one table, since each has its own config file");
  // The config file of Boost.Test also holds the keys of `run`.
  const source = table.source === boostTest ? runTable : table.source;
  return `${printableJson(jsonSchema(source), 2)}\n`;
}
