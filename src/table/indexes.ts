// Finds a row by its name, its flag or its variable, and refuses two rows that share one.

import { Flags, type Request } from "../syntax/flags.js";
import { kebabCase } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { rowOf, type Scope, variableName } from "./compile-params.js";
import type { Indexes } from "./compiled.js";
import { longFlag } from "./flag-format.js";
import type { Row, Spec } from "./param.js";
import { refuse } from "./validate.js";

function refuseClash(row: Row, other: Row | undefined, what: string, key: string): void {
  if (other && other !== row && !other.request) {
    refuse(row.location, `shares ${what} "${key}" with ${other.name}; change one`);
  }
}

function addFlags(syntax: Syntax, flags: Flags<Row>, row: Row): void {
  for (const name of row.names) {
    const key = syntax.key(name);
    if (syntax.dashes === "-" && /^\d/.test(key))
      refuse(row.location, `has the flag -${key}, which reads as a number; start it with a letter`);
    refuseClash(row, flags.exact(key), "the flag", key);
    flags.add(key, row, row.hidden ? "whole" : row.gnuStyle ? "second" : "first");
  }
  const { short } = row.spec;
  if (!short) return;
  refuseClash(row, flags.shorts.get(short), "the short flag", short);
  flags.shorts.set(short, row);
}

/** The flags that are not parameters. A table's own row keeps a name or letter that they want. */
function addRequests(scope: Scope, flags: Flags<Row>): Row[] {
  const { table, syntax } = scope;
  const requests: Row[] = [];
  const isFree = (row: Row | undefined): boolean => !row || row.request !== undefined;
  const add = (request: Request, spec: Spec): void => {
    const row = rowOf(scope, request, { ...spec, env: false }, -1 - requests.length, request);
    requests.push(row);
    if (request !== "usage") flags.add(request, row, "first");
    if (spec.short) flags.shorts.set(spec.short, row);
  };
  if (isFree(flags.exact("help"))) {
    const help = `Print this summary, or all about one ${table.commands ? "command or " : ""}parameter`;
    const short = syntax.helpLetter === "h" && isFree(flags.shorts.get("h")) ? { short: "h" } : {};
    add("help", { type: "string", implicit: "", help, example: "help", ...short });
  }
  if (syntax.helpLetter === "?")
    add("usage", { type: "boolean", short: "?", help: "Print the flags in brief" });
  const { versionShort: short } = table;
  const hasVersion = table.version !== undefined && isFree(flags.exact("version"));
  const holder = flags.shorts.get(short ?? "");
  if (short && !(hasVersion && syntax.hasShorts))
    refuse(
      ["versionShort"],
      "needs a version, a syntax with short flags, and no row named version",
    );
  if (holder && holder.request !== "version")
    refuse(["versionShort"], `shares the short flag "${short}" with ${holder.name}; change one`);
  if (hasVersion) add("version", { type: "boolean", help: "Print the version", short });
  return requests;
}

/**
 * Lets the row `outDir` also answer to `--out-dir` and to `PREFIX_OUT_DIR`, and shows it so. Such a
 * spelling yields to whatever it would mean without this step.
 */
function addSplitNames(
  { table, syntax }: Scope,
  rows: readonly Row[],
  flags: Flags<Row>,
  variables: Map<string, Row>,
): void {
  const free: [key: string, row: Row][] = [];
  for (const row of rows) {
    for (const name of row.names) {
      const key = kebabCase(name);
      if (key === undefined) continue;
      if (!row.positional && !("flag" in syntax.read(flags, longFlag(syntax, key), "", false)))
        free.push([key, row]);
      const variable = variableName(table.envPrefix ?? "", key);
      if (name !== row.name || !row.variable || row.spec.env || variables.has(variable)) continue;
      variables.set(variable, row);
      row.variable = variable;
    }
  }
  for (const [key, row] of free) {
    if (flags.exact(key)) continue;
    flags.add(key, row, row.hidden ? "whole" : "second");
    if (key === kebabCase(row.name)) row.flag = longFlag(syntax, key);
  }
}

/** The indexes of `rows`, added to those that they inherit. */
export function indexRows(
  scope: Scope,
  rows: readonly Row[],
  inherited: Indexes | undefined,
): Indexes {
  const byName = new Map(inherited?.byName);
  const flags = new Flags(scope.table.prefixes ?? true, inherited?.flags);
  const variables = new Map(inherited?.variables);
  const { argumentsVariable: env } = scope.table;
  const argumentsRow =
    inherited?.argumentsRow ??
    (env ? rowOf(scope, "arguments", { type: "string", env }, -1) : undefined);
  if (env && argumentsRow) variables.set(env, argumentsRow);
  for (const row of rows) {
    if (!row.positional) addFlags(scope.syntax, flags, row);
    refuseClash(row, byName.get(row.name), "the name", row.name);
    byName.set(row.name, row);
    if (!row.variable) continue;
    refuseClash(row, variables.get(row.variable), "the variable", row.variable);
    variables.set(row.variable, row);
  }
  const requests = addRequests(scope, flags);
  if (scope.syntax.splitsCamelCase) addSplitNames(scope, rows, flags, variables);
  return { byName, flags, variables, argumentsRow, requests };
}
