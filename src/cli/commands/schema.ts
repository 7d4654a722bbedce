// Prints the JSON Schema of a table's config file.

import { misuse } from "../../diagnostics/stop.js";
import { printableJson } from "../../diagnostics/text.js";
import { jsonSchema } from "../../generate/json-schema.js";
import { refuseWords } from "../invocation.js";
import type { Session } from "../session.js";

export function schemaText({ invocation, tables: [table, another] }: Session): string {
  refuseWords(invocation, 0);
  if (another) misuse("schema takes one table, since each has its own config file");
  return `${printableJson(jsonSchema(table.source), 2)}\n`;
}
