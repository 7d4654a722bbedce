// Turns one setting into a value, and its problems into messages that name the place.

import type { Diagnostic, Origin } from "../diagnostics/diagnostic.js";
import { shellLine } from "../diagnostics/shell.js";
import { quoted } from "../diagnostics/text.js";
import { excerptOf, type Reading } from "../sources/argv/reading.js";
import { placeOf, respell, type Setting, writeHint } from "../sources/setting.js";
import { declaredValue, mendText, type Row, readText, unquoted } from "../table/row.js";
import { exampleText, flagWords } from "../table/spelling.js";
import type { Problem } from "../values/value-type.js";

const QUOTE = /["'“‘]/;
const QUOTED_PIECE = /(?<=^|[:,/+!@])(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|‘([^‘’]*)’)(?=$|[:,/])/g;

function quotesCause(text: string): string {
  const why = /[“‘]/.test(text) ? "since they are curly" : "as cmd.exe and CMake leave them";
  return `the quotes are part of the value, ${why}`;
}

/** A text without the quotes that a shell should have taken off. */
function withoutQuotes(row: Row, text: string): string {
  if (row.kind === "json" || !QUOTE.test(text)) return text;
  if (row.type.many) return text.replace(QUOTED_PIECE, "$1$2$3$4");
  const inside = unquoted(text);
  return inside.includes(text[0]!) ? text : inside;
}

function blankCause(row: Row, { text, origin }: Setting): string {
  const side = text === text?.trimEnd() ? "leading" : "trailing";
  const why =
    side === "trailing" && origin.source === "env" ? ", as cmd.exe's set X=y && … leaves" : "";
  return `${row.secret ? "the value" : quoted(text ?? "")} has a ${side} blank${why}`;
}

/** Names the cause that a value type cannot know: what a shell did to the text. */
function explainRefusal(setting: Setting, text: string, problem: Problem): Problem {
  const { row } = setting;
  const inside = withoutQuotes(row, text);
  const fix = mendText(row, inside);
  let cause = row.secret ? `the value is not ${row.type.describe(row.spec)}` : problem.cause;
  if (fix === inside) cause = quotesCause(text);
  else if (fix === text.trim()) cause = blankCause(row, setting);
  return { ...problem, cause, fix };
}

/** What is odd about a text that its type takes. */
function doubtAbout(setting: Setting, text: string): Problem | undefined {
  const { row, origin } = setting;
  // In a file, straight quotes inside a value are there on purpose.
  const isDeliberate = origin.file !== undefined && !(origin.variable && "“‘".includes(text[0]!));
  if (isDeliberate || !(row.kind === "string" || row.type.many)) return undefined;
  const fix = withoutQuotes(row, text);
  if (fix !== text)
    return { severity: "warning", code: "stray-quotes", cause: quotesCause(text), fix };
  if (origin.source !== "env" || text.at(-1) !== " ") return undefined;
  if (row.kind === "string" && !row.spec.file) return undefined;
  const cause = blankCause(row, setting);
  return { severity: "warning", code: "stray-blank", cause, fix: text.trim() };
}

/** The value of a setting. What is wrong with it is added to `problems`, which starts empty. */
export function readSetting(setting: Setting, problems: Problem[]): unknown {
  const { row, text, fault } = setting;
  if (fault) return void problems.push(fault);
  if (text === null) return [];
  if (text === undefined) {
    if (row.optional) return declaredValue(row, row.spec.implicit ?? true);
    const cause = "the variable is empty, and needs a value; unset it to get the default";
    return void problems.push({ severity: "error", code: "missing-value", cause });
  }
  const value = readText(row, text, problems);
  const problem = problems[0];
  if (problem?.severity === "error") {
    problems[0] = explainRefusal(setting, text, problem);
    return undefined;
  }
  const doubt = doubtAbout(setting, text);
  if (doubt) problems[0] = doubt;
  else if (problem && row.secret) problems[0] = { ...problem, cause: "the value looks mistyped" };
  return value;
}

/** Adds a diagnostic about a row, at the place where it was set. */
export function reportAt(reading: Reading, row: Row, origin: Origin, problem: Problem): void {
  const { severity, code, cause, fix, advice } = problem;
  const { syntax } = reading.table;
  const message = `${placeOf(row, origin)}: ${cause}`;
  const diagnostic: Diagnostic = { severity, code, message, parameter: row.name, origin };
  let hint = fix && !row.secret ? writeHint(respell(syntax, row, origin, fix)) : undefined;
  hint ??= advice;
  if (!hint && (code === "invalid-value" || code === "missing-value")) {
    const example = respell(syntax, row, origin, exampleText(row));
    hint = `It takes ${row.type.describe(row.spec)}, as in ${example}`;
  }
  if (hint) diagnostic.hint = hint;
  if (origin.source === "argv") diagnostic.excerpt = excerptOf(reading, origin);
  reading.diagnostics.push(diagnostic);
}

/** The message for a required row that nothing sets. */
export function requiredError({ table }: Reading, row: Row): Diagnostic {
  const flag = shellLine(flagWords(table.syntax, row, exampleText(row)));
  const variable = row.variable ? `, the variable ${row.variable}` : "";
  return {
    severity: "error",
    code: "required",
    message: `${row.flag}: required, and not set`,
    hint: `Give a flag such as ${flag}${variable} or the config key ${row.name}`,
    parameter: row.name,
  };
}
