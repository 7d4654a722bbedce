import { isError } from "../diagnostics/diagnostic.js";
import { errorProblem } from "../diagnostics/problem.js";
import { joinForUser } from "../diagnostics/shell.js";
import { listOf } from "../diagnostics/text.js";
import { whereToSet } from "../sources/allowed.js";
import { settingLabel } from "../sources/origin.js";
import { isNull, type SourceProblem } from "../sources/setting.js";
import { type CompiledTable, type Exclusive, referencedParams } from "../table/compiled.js";
import { exampleText, flagArgs, memberLabels, placeholder } from "../table/flag-format.js";
import { allows, hasFlag, type Param } from "../table/param.js";
import { type ResolveContext, report } from "./context.js";
import type { Values } from "./precedence.js";

function requiredError({ syntax }: CompiledTable, param: Param): SourceProblem {
  const text = allows(param, "argv") ? exampleText(param) : undefined;
  const example = text ? ` For example: ${joinForUser(flagArgs(syntax, param, text))}` : "";
  const kind = param.positional ? "argument" : hasFlag(param) ? "flag" : "setting";
  const cause = `missing required ${kind} ${param.flag}`;
  const hint = `Set it ${whereToSet(param)}.${example}`;
  return { ...errorProblem("required", cause, hint), meant: param };
}

function isAboutWholeFile({ origin }: SourceProblem): boolean {
  return origin?.file !== undefined && !origin.key && !origin.variable;
}

function requiredMemberError(entry: Exclusive): SourceProblem {
  const cause = `one of ${listOf(memberLabels(entry))} is required`;
  const ways = entry.members.map(({ params: [first] }) => `${first!.name} ${whereToSet(first!)}`);
  return {
    ...errorProblem("required", cause, `Set ${ways.join("; or ")}.`),
    candidates: entry.members.map(({ name }) => name),
  };
}

/** Skips a parameter that is probably missing only because of a typo or an unreadable file. */
export function checkRequired(
  { line: { table }, problems }: ResolveContext,
  { origins, chosen }: Values,
): void {
  const errors = problems.filter(isError);
  if (errors.some(isAboutWholeFile)) return;
  // Repeats of an ambiguous flag share one array of candidates, so it is flattened only once.
  const lists = new Set(
    errors.map((each) =>
      each.candidates?.[0] ? each.candidates : [(each.param ?? each.meant)?.name],
    ),
  );
  const mentioned = new Set([...lists].flat());
  for (const param of table.required)
    if (origins[param.name]?.source === "default" && !mentioned.has(param.name))
      problems.push(requiredError(table, param));
  const isGiven = (param: Param): boolean => chosen?.has(param) || mentioned.has(param.name);
  for (const entry of table.exclusive)
    if (entry.isRequired && !entry.members.some(({ params }) => params.some(isGiven)))
      problems.push(requiredMemberError(entry));
}

export function checkConstraints(
  context: ResolveContext,
  { config, origins, settings }: Values,
): void {
  const { table } = context.line;
  const isSet = ({ name, index }: Param): boolean =>
    origins[name]?.source !== "default" &&
    config[name] !== false &&
    !settings[index]?.every(isNull);
  // An empty list or a negation conflicts with nothing.
  const isInUse = (param: Param): boolean => {
    const value = config[param.name];
    const isEmpty = param.list && Object.keys(Object(value)).length === 0;
    const setting = settings[param.index]?.find(({ origin }) => origin === origins[param.name]);
    return isSet(param) && !isEmpty && setting?.kind !== "negation";
  };
  const labelOf = (param: Param): string => settingLabel(param, origins[param.name]!);
  const fail = (param: Param, code: string, cause: string, hint: string): unknown =>
    report(context, param, origins[param.name]!, errorProblem(code, cause, hint));
  // Two parameters that conflict with each other get one error.
  const reported = new Set<string>();
  for (const param of table.constrained.filter(isInUse)) {
    for (const name of [param.spec.conflicts ?? []].flat()) {
      const other = referencedParams(table, param, name).find(isInUse);
      if (!other || reported.has(`${other.name} ${param.name}`)) continue;
      reported.add(`${param.name} ${other.name}`);
      fail(param, "conflict", `cannot be used with ${labelOf(other)}`, "Remove one of them.");
    }
    for (const name of [param.spec.requires ?? []].flat()) {
      const needed = referencedParams(table, param, name);
      const [other] = needed;
      if (!other || needed.some(isSet)) continue;
      const isUnset = origins[other.name]?.source === "default";
      const state = isUnset ? "is not set" : `is turned off by ${labelOf(other)}`;
      const text =
        other.type.kind === "boolean" ? undefined : (exampleText(other) ?? placeholder(other));
      const add = allows(other, "argv")
        ? `Add ${joinForUser(flagArgs(table.syntax, other, text))}`
        : `Set it ${whereToSet(other)}`;
      const hint = `${add}, or remove ${param.flag}.`;
      fail(param, "requires", `requires ${other.flag}, which ${state}`, hint);
    }
  }
}
