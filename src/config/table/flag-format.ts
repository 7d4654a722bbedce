import type { Syntax } from "../syntax/syntax.js";
import { isOpaque } from "../values/value-type.js";
import type { CompiledTable, Exclusive } from "./compiled.js";
import type { Param } from "./param.js";

export function longFlag(syntax: Syntax, name: string): string {
  return syntax.dashes + syntax.key(name);
}

export function negatedFlag(syntax: Syntax, param: Param): string {
  return syntax.dashes + syntax.negation + param.flag.slice(syntax.dashes.length);
}

export function shortFlag(syntax: Syntax, param: Param): string | undefined {
  return param.spec.short && syntax.hasShorts ? `-${param.spec.short}` : undefined;
}

/** The arguments that set a parameter to `text`. Without `text`, the flag on its own. */
export function flagArgs(syntax: Syntax, param: Param, text: string | undefined): string[] {
  if (param.positional) return [text ?? param.flag];
  return text === undefined ? [param.flag] : syntax.toArgs(param.flag, text);
}

/** The flag of each member of an `exclusive` entry, or the name of a group. */
export function memberLabels({ members }: Exclusive): string[] {
  return members.map(({ name, params: [first] }) => (first?.name === name ? first.flag : name));
}

export function placeholder({ spec, type }: Param): string {
  if (spec.placeholder) return spec.placeholder;
  if (spec.file) return spec.file === "sink" ? "SINK" : "FILE";
  return type.placeholder;
}

export function exampleText({ spec, type }: Param): string | undefined {
  return spec.example ?? (isOpaque(type) ? spec.placeholder : type.example);
}

/** What a parameter takes, and an example if it has one. `write` turns a value into a setting. */
export function expectation(param: Param, write: (text: string) => string): string {
  const example = exampleText(param);
  const expected = param.type.describe();
  return example === undefined ? `${expected}.` : `${expected}, for example ${write(example)}`;
}

export function paramsForHelp({ syntax, flags }: CompiledTable, name: string): readonly Param[] {
  return flags.matching(syntax.helpKey(name));
}
