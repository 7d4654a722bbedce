// Extracts our flags from a runner's command line. The project's own flags are there too, so an
// argument counts as ours only if it is unlikely to be anything else.

import { type Diagnostic, warning } from "../config/diagnostics/diagnostic.js";
import { nearest } from "../config/diagnostics/suggest.js";
import { clip, listOf } from "../config/diagnostics/text.js";
import { looksLikeFlag } from "../config/syntax/tokens.js";
import type { CompiledTable } from "../config/table/compiled.js";
import { accepts, acceptsAnything, type Param, suggestValue } from "../config/table/param.js";

/** Mocha's flags that look like ours. Short flags always belong to Mocha. */
const MOCHA_FLAGS = new Set(["color", "help", "version"]);

export interface SplitArgs {
  ours: string[];
  params: Set<Param>;
  others: string[];
  /** An argument follows one of our flags, so Mocha may have misread which arguments are files. */
  mayHideFiles: boolean;
  warnings: Diagnostic[];
}

/** `value` is the text after "=". Without it, `next` may be the value. */
function fits(param: Param, value: string | undefined, next: string | undefined): boolean {
  if (value === undefined && param.optional) return true;
  const text = value ?? next;
  return text !== undefined && suggestValue(param, text) !== undefined;
}

/** The parameters that a name is a prefix of, or else a misspelling of. */
function similarParams({ flags }: CompiledTable, name: string): readonly Param[] {
  const prefixed = flags.matching(name);
  if (prefixed.length > 0) return prefixed;
  const near = nearest(name, flags.names(), 2).filter((each) => !MOCHA_FLAGS.has(each));
  return near.flatMap((each) => flags.exact(each) ?? []);
}

/** Warns about a prefix that we leave to the project, but that looks like one of our flags. */
function warnIfSimilar(
  arg: string,
  params: readonly Param[],
  value: string | undefined,
): Diagnostic[] {
  const isStrict = (param: Param): boolean =>
    param.type.kind === "parse" || !acceptsAnything(param);
  const likely =
    params.length === 1
      ? params
      : params.filter(
          (param) =>
            isStrict(param) && (value === undefined ? param.optional : accepts(param, value)),
        );
  if (likely.length === 0) return [];
  const message = `runparams ignores ${clip(arg)}, because it may be one of the project's own flags`;
  const hint = `If it is meant for runparams, use the full name: ${listOf(likely.map((param) => param.flag))}`;
  return [warning("unknown-flag", message, hint)];
}

/** Without `joinsOptional`, an optional value must be attached with "=", as in Boost.Test. */
export function splitArgs(
  table: CompiledTable,
  argv: readonly string[],
  joinsOptional: boolean = true,
): SplitArgs {
  const line: SplitArgs = {
    ours: [],
    params: new Set(),
    others: [],
    mayHideFiles: false,
    warnings: [],
  };
  let valueIndex = -1;
  for (const [index, arg] of argv.entries()) {
    if (index === valueIndex) continue;
    const [, negation, typed = "", value] = /^--(no[-_])?([^=]{2,})(?:=(.*))?$/s.exec(arg) ?? [];
    const name = table.flags.exact(typed.replaceAll("-", "_")) ? typed.replaceAll("-", "_") : typed;
    const following = argv[index + 1];
    const next = following === undefined || looksLikeFlag(following) ? undefined : following;
    const params = name === "" || MOCHA_FLAGS.has(name) ? [] : similarParams(table, name);
    const [param] = params;
    const isOurs =
      table.flags.exact(typed) || (param && params.length === 1 && fits(param, value, next));
    if (!param || !isOurs) {
      line.others.push(arg);
      if (table.flags.matching(typed).length > 0)
        line.warnings.push(...warnIfSimilar(arg, params, value));
      continue;
    }
    // When Mocha 11 starts a second process, it splits --name=value into two arguments.
    const isFollowed = value === undefined && next !== undefined;
    const isSeparate = isFollowed && !negation && (!param.optional || accepts(param, next));
    const flag =
      name === typed
        ? arg
        : `--${negation ? "no_" : ""}${name}${value === undefined ? "" : `=${value}`}`;
    if (isSeparate && param.optional && !joinsOptional) line.ours.push(flag, next);
    else line.ours.push(isSeparate ? `${flag}=${next}` : flag);
    line.params.add(param);
    if (isSeparate) valueIndex = index + 1;
    if (isFollowed) line.mayHideFiles = true;
  }
  return line;
}
