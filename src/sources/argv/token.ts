import { clip } from "../../diagnostics/text.js";
import type { Token } from "../../syntax/syntax.js";
import { splitFlag } from "../../syntax/tokens.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import { stringType } from "../../values/string.js";

/** In `--world.db.host=a`, `keys` is `["db", "host"]`. */
export type KeyedToken = Token<Param> & { keys?: string[] };

/** Limits the work for an argument with very many dots. */
const MAX_PARTS = 20;

export function readToken(
  { syntax, flags }: CompiledTable,
  arg: string,
  next: string | undefined,
  isShared: boolean,
): KeyedToken {
  const token = syntax.read(flags, arg, next, isShared);
  if (token.kind !== "unknown" || !arg.startsWith(syntax.dashes)) return token;
  const { name } = splitFlag(arg, 0);
  const parts = name.split(".", MAX_PARTS);
  for (let count = 1; count < parts.length; count++) {
    const flag = parts.slice(0, count).join(".");
    const own = syntax.read(flags, flag + arg.slice(name.length), next, isShared);
    if (!("flag" in own && own.flag.mergesKeys) || own.kind === "negation") continue;
    const keys = name.slice(flag.length + 1).split(".");
    if (!keys.includes("")) return { ...own, keys };
  }
  return token;
}

export function keyParam(param: Param, keys: readonly string[]): Param {
  return {
    ...param,
    flag: clip([param.flag, ...keys].join(".")),
    type: stringType,
    spec: { type: "string", example: "VALUE" },
  };
}
