// Collects the messages of one resolution, and words a value's problem at the place where it stood.

import { type Diagnostic, isError, type Origin, type Source } from "../diagnostics/diagnostic.js";
import { shown } from "../diagnostics/text.js";
import { type CommandLine, excerptOf } from "../sources/argv/command-line.js";
import { type Layer, placeOf, respell, type Setting, writeHint } from "../sources/setting.js";
import type { Environment } from "../system/platform.js";
import { exampleText } from "../table/flag-format.js";
import type { Row } from "../table/param.js";
import type { Problem } from "../values/value-type.js";

export interface Report {
  readonly line: CommandLine;
  readonly diagnostics: Diagnostic[];
}

/** A report that starts with what the sources had to say. */
export function startReport(line: CommandLine, layers: readonly Layer[]): Report {
  const diagnostics: Diagnostic[] = [];
  for (const layer of layers) for (const each of layer.diagnostics) diagnostics.push(each);
  return { line, diagnostics };
}

/** Adds a diagnostic about a row, and returns it. */
export function reportAt(report: Report, row: Row, origin: Origin, problem: Problem): Diagnostic {
  const { severity, code, cause, fix, advice } = problem;
  const { syntax } = report.line.table;
  const message = `${placeOf(row, origin)}: ${cause}`;
  const diagnostic: Diagnostic = { severity, code, message, parameter: row.name, origin };
  let hint = fix && !row.secret ? writeHint(respell(syntax, row, origin, fix)) : undefined;
  hint ??= advice;
  // The words of a validator say what it takes, unless its row has an example.
  const hasExample = row.kind !== "validated" || row.spec.example !== undefined;
  if (!hint && hasExample && (code === "invalid-value" || code === "missing-value")) {
    const example = respell(syntax, row, origin, exampleText(row));
    hint = `It takes ${row.type.describe(row.spec)}, as in ${example}`;
  }
  if (hint) diagnostic.hint = hint;
  if (origin.source === "argv") diagnostic.excerpt = excerptOf(report.line, origin);
  report.diagnostics.push(diagnostic);
  return diagnostic;
}

export function reportRepeat(report: Report, first: Setting, { row, origin }: Setting): void {
  const cause = `given twice; the first is ${shown(first.origin.argument ?? "")}`;
  const advice = row.separator
    ? `Give it once, with its values joined by "${row.separator}".`
    : "Give it once.";
  reportAt(report, row, origin, { severity: "error", code: "repeated-flag", cause, advice });
}

/** Messages without a source, such as that of a required row, come after all others. */
const SOURCE_ORDER: Record<Source, number> = {
  argv: 0,
  env: 1,
  "env-file": 2,
  "config-file": 3,
  default: 4,
};

/** Errors first, then as the user wrote them. */
export function inReadingOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  if (diagnostics.length < 2) return diagnostics;
  const severity = (diagnostic: Diagnostic): number => (isError(diagnostic) ? 0 : 1);
  const source = ({ origin }: Diagnostic): number => SOURCE_ORDER[origin?.source ?? "default"];
  const files = new Map<string | undefined, number>();
  for (const { origin } of diagnostics)
    if (!files.has(origin?.file)) files.set(origin?.file, files.size);
  const file = ({ origin }: Diagnostic): number => files.get(origin?.file) ?? 0;
  const position = ({ origin }: Diagnostic): number => origin?.index ?? origin?.line ?? 0;
  return diagnostics.sort(
    (a, b) =>
      severity(a) - severity(b) ||
      source(a) - source(b) ||
      file(a) - file(b) ||
      position(a) - position(b),
  );
}

/** Reports the problems, and empties the list for the next setting. */
export function reportAll(report: Report, row: Row, origin: Origin, problems: Problem[]): void {
  for (const problem of problems) reportAt(report, row, origin, problem);
  problems.length = 0;
}

/** Warns once for each row of a layer, however many items it gives. */
export function reportDeprecated(report: Report, settings: readonly Setting[]): void {
  const told = new Set<Row>();
  for (const { row, origin } of settings) {
    if (!row.spec.deprecated || told.has(row)) continue;
    told.add(row);
    const cause = `deprecated: ${row.spec.deprecated}`;
    reportAt(report, row, origin, { severity: "warning", code: "deprecated", cause });
  }
}

/** What a value may depend on, beside its own text. */
export interface Situation {
  /** The program's name, for default sinks. */
  program: string;
  /** Without one, paths stay as they were typed. */
  cwd: string | undefined;
  env: Environment;
}
