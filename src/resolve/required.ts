// Reports the required rows that nothing sets.

import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { pasteLine } from "../diagnostics/shell.js";
import type { CompiledTable } from "../table/compiled.js";
import { exampleText, flagWords } from "../table/flag-format.js";
import type { Row } from "../table/param.js";
import type { Report } from "./context.js";

function requiredError({ syntax }: CompiledTable, row: Row): Diagnostic {
  const example = pasteLine(flagWords(syntax, row, exampleText(row)));
  const argument = row.positional ? `a word such as ${example}` : `a flag such as ${example}`;
  const variable = row.variable ? `, the variable ${row.variable}` : "";
  return {
    severity: "error",
    code: "required",
    message: `${row.flag}: required, and not set`,
    hint: `Give ${argument}${variable} or the config key ${row.name}`,
    parameter: row.name,
  };
}

function isAboutWholeFile({ origin }: Diagnostic): boolean {
  return origin?.file !== undefined && !origin.key && !origin.variable;
}

/** A misspelled flag or an unreadable file is one mistake, so the row it misses gets no message. */
export function reportUnset({ line, diagnostics }: Report, rows: readonly Row[]): void {
  const errors = diagnostics.filter(isError);
  if (errors.some(isAboutWholeFile)) return;
  // Repeats of one ambiguous flag share their list of candidates, so each list is taken once.
  const lists = new Set(errors.map((each) => each.candidates ?? [each.parameter]));
  const mentioned = new Set([...lists].flat());
  for (const row of rows)
    if (!mentioned.has(row.name)) diagnostics.push(requiredError(line.table, row));
}
