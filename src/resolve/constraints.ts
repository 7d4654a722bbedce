// Checks what rows say of each other in `conflicts` and `requires`.

import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { pasteLine } from "../diagnostics/shell.js";
import { placeOf } from "../sources/setting.js";
import { rowsReferredTo } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import { exampleText, flagWords } from "../table/flag-format.js";
import type { Row } from "../table/param.js";
import { type Report, reportAt } from "./context.js";
import type { Values } from "./precedence.js";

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

export function checkRelations(report: Report, { config, origins }: Values): void {
  const { table } = report.line;
  const isSet = ({ name }: Row): boolean =>
    origins[name]?.source !== "default" && config[name] !== false;
  // An empty list or a negation asks for nothing, so it is in nobody's way.
  const isInUse = (row: Row): boolean => {
    const value = config[row.name];
    const isEmpty = row.list && Object.keys(Object(value)).length === 0;
    const isNegated =
      table.syntax.read(table.flags, origins[row.name]?.argument ?? "", undefined, false).kind ===
      "negation";
    return isSet(row) && !isEmpty && !isNegated;
  };
  const placeFor = (row: Row): string => placeOf(row, origins[row.name]!);
  const fail = (row: Row, code: string, cause: string, advice: string): void => {
    reportAt(report, row, origins[row.name]!, { severity: "error", code, cause, advice });
  };
  // Two rows that name each other are one mistake.
  const told = new Set<string>();
  for (const row of table.related.filter(isInUse)) {
    for (const name of [row.spec.conflicts ?? []].flat()) {
      const other = rowsReferredTo(table, row, name).find(isInUse);
      if (!other || told.has(`${other.name} ${row.name}`)) continue;
      told.add(`${row.name} ${other.name}`);
      fail(row, "conflict", `cannot be used with ${placeFor(other)}`, "Remove one of them.");
    }
    for (const name of [row.spec.requires ?? []].flat()) {
      const needed = rowsReferredTo(table, row, name);
      const [other] = needed;
      if (!other || needed.some(isSet)) continue;
      const state =
        origins[other.name]?.source === "default" ? "is not set" : `${placeFor(other)} turns off`;
      const example = pasteLine(
        flagWords(table.syntax, other, other.kind === "boolean" ? undefined : exampleText(other)),
      );
      fail(
        row,
        "requires",
        `needs ${other.flag}, which ${state}`,
        `Add ${example}, or remove ${row.flag}.`,
      );
    }
  }
}
