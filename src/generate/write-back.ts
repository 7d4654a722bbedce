// A result as the arguments or the variables that give it again.

import type { Origin } from "../diagnostics/diagnostic.js";
import { parse } from "../resolve/parse.js";
import type { ParseOptions, Resolved } from "../resolve/result.js";
import { typedText } from "../sources/setting.js";
import { type CompiledTable, compile } from "../table/compile.js";
import { declaredValue, type Row, readText, textsOf } from "../table/row.js";
import { flagWords } from "../table/spelling.js";
import type { AnyTable, Config } from "../table/table.js";

type AnyResult = Pick<Resolved<Record<string, unknown>>, "config" | "origins">;

function refuse(row: Row, cause: string): never {
  throw Object.assign(new Error(`${row.name} ${cause}`), {
    code: "inexpressible",
    parameter: row.name,
  });
}

/** The items of one setting in their main spelling. They are made from the typed text and not from the value,
 * so that a logger's omitted fields stay omitted. */
function itemsAt(row: Row, origin: Origin): (string | undefined)[] {
  const text = typedText(origin);
  // An empty variable is a bare flag.
  if (text === undefined || (text === "" && origin.variable !== undefined)) {
    return origin.source === "config-file"
      ? []
      : textsOf(row, declaredValue(row, row.spec.implicit));
  }
  return row.kind === "custom" ? [text] : textsOf(row, readText(row, text, []));
}

/** What the user set a row to, one text for each flag (`undefined` for a bare one). */
function textsSet(row: Row, { config, origins }: AnyResult): (string | undefined)[] {
  const origin = origins[row.name];
  if (!origin || origin.source === "default" || origin.via !== undefined) return [];
  // A negated flag has no text, so a boolean comes from its value.
  const items =
    row.kind === "boolean"
      ? textsOf(row, config[row.name])
      : [origin, ...(origin.also ?? [])].flatMap((each) => itemsAt(row, each));
  if (
    items.length === 0 &&
    row.kind !== "loggers" &&
    textsOf(row, row.spec.default ?? []).length === 0
  )
    return [];
  const joiner = row.type.many ? ":" : row.separator;
  if (joiner !== undefined && !items.includes(undefined)) return [items.join(joiner) || joiner];
  return items.length > 0
    ? items
    : refuse(row, "is an empty list, which only a config file can say");
}

/** Reads what was written, so that nothing is lost without a word. */
function confirm(
  table: CompiledTable,
  result: AnyResult,
  written: ParseOptions,
  form: string,
): void {
  // The rules ran on the first result. Here only the settings themselves are compared.
  const again = parse({ ...table.source, rules: undefined } as AnyTable, written);
  for (const row of table.rows) {
    const texts = textsSet(row, result);
    const isSame =
      again.status === "ok"
        ? JSON.stringify(textsSet(row, again)) === JSON.stringify(texts)
        : again.status === "error" &&
          !again.diagnostics.some(
            (each) =>
              each.parameter === row.name && each.severity === "error" && each.code !== "required",
          );
    if (!isSame) refuse(row, `has a value that ${form} cannot give`);
    if (texts.some((text) => text?.includes("\0")))
      refuse(row, `holds a NUL, which ${form} cannot`);
  }
}

/**
 * What the user set, as arguments, followed by `rest`. Defaults stay out.
 * Throws an error with the code `inexpressible` rather than lose a value.
 */
export function toArgv<T extends AnyTable>(table: T, result: Resolved<Config<T>>): string[] {
  const compiled = compile(table);
  const argv = compiled.rows.flatMap((row) =>
    textsSet(row, result as AnyResult).flatMap((text) => flagWords(compiled.syntax, row, text)),
  );
  confirm(compiled, result as AnyResult, { argv }, "a command line");
  return result.rest.length > 0 ? argv.concat("--", result.rest) : argv;
}

/**
 * What the user set, as variables. Defaults stay out.
 * Throws an error with the code `inexpressible` rather than lose a value.
 */
export function toEnv<T extends AnyTable>(
  table: T,
  result: Resolved<Config<T>>,
): Record<string, string> {
  const compiled = compile(table);
  const entries = compiled.rows.flatMap((row) => {
    const texts = textsSet(row, result as AnyResult);
    // Whoever gets the variables needs no file: its settings are among them.
    if (texts.length === 0 || (!row.variable && row.name === table.configParameter)) return [];
    if (!row.variable) refuse(row, "has no variable");
    if (texts.length > 1)
      refuse(row, "has several values, and a variable holds one; give it a separator");
    if (texts[0] === "") refuse(row, "is empty, which a variable cannot say");
    return [[row.variable, texts[0] ?? ""] as const];
  });
  const env = Object.fromEntries(entries);
  const withVariables = { ...compiled, rows: compiled.rows.filter((row) => row.variable) };
  confirm(withVariables, result as AnyResult, { argv: [], env }, "a variable");
  return env;
}
