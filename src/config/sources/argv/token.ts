import { clip } from "../../diagnostics/text.js";
import type { Token } from "../../syntax/syntax.js";
import { splitFlag } from "../../syntax/tokens.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import { TEXT } from "../../values/string.js";

/** In `--world.db.host=a`, `keys` is `["db", "host"]`. */
export type KeyedToken = Token<Param> & { keys?: string[] };

/** Limits the work for an argument with very many dots. */
const MAX_PARTS = 20;

/**
 * The members of the group that an argument names in place of one of them. A negation may not
 * abbreviate the group's name either, because it would pick the only member that can be negated.
 */
function membersNamedBy(
  { syntax, flags, params }: CompiledTable,
  arg: string,
  param: Param,
  isNegation: boolean,
): Param[] {
  const name = syntax.key(splitFlag(arg, syntax.dashes.length).name);
  const typed = isNegation ? name.slice(syntax.negation?.length) : name;
  if (!arg.startsWith(syntax.dashes) || flags.exact(typed)) return [];
  const isInGroup = (each: Param): boolean =>
    each.names
      .map(syntax.key)
      .some((key) =>
        isNegation
          ? key.startsWith(typed) && key.includes(".", typed.length)
          : key.startsWith(`${typed}.`),
      );
  return isInGroup(param) ? params.filter((each) => !each.hidden && isInGroup(each)) : [];
}

export function readToken(
  table: CompiledTable,
  arg: string,
  next: string | undefined,
  isShared: boolean,
): KeyedToken {
  const { syntax, flags } = table;
  const token = syntax.read(flags, arg, next, isShared);
  if ("flag" in token && token.flag.path.length > 1) {
    const candidates = membersNamedBy(table, arg, token.flag, token.kind === "negation");
    if (candidates.length > 0) return { kind: "ambiguous", match: { candidates, negated: false } };
  }
  if (token.kind !== "unknown" || !arg.startsWith(syntax.dashes)) return token;
  const { name } = splitFlag(arg, 0);
  const parts = name.split(".", MAX_PARTS);
  for (let count = 1; count < parts.length; count++) {
    const flag = parts.slice(0, count).join(".");
    const head = syntax.read(flags, flag + arg.slice(name.length), next, isShared);
    if (!("flag" in head && head.flag.mergesKeys) || head.kind === "negation") continue;
    const keys = name.slice(flag.length + 1).split(".");
    if (!keys.includes("")) return { ...head, keys };
  }
  return token;
}

export function keyParam(param: Param, keys: readonly string[]): Param {
  return {
    ...param,
    flag: clip([param.flag, ...keys].join(".")),
    type: TEXT,
    spec: { type: "string", example: "VALUE" },
  };
}
