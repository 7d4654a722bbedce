import { addTo, mapAbove, memoized } from "../../system/collections.js";
import { wordsOf } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import type { CompiledTable } from "./compiled.js";
import type { Param } from "./param.js";
import type { AnyTable } from "./table.js";

/** The keys that are allowed in one object of a config file. */
export interface KeyTree<Target = Param> {
  /** Each parameter's main spelling comes before its other spellings. */
  params: Map<string, Target>;
  groups: Map<string, KeyTree<Target>>;
  /** Keys such as `no-color`. They are in `params` too. */
  negations?: ReadonlyMap<string, Target>;
}

function casesOf(name: string): string[] {
  const words = wordsOf(name);
  const snake = words.join("_");
  const camel = snake.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return [snake, words.join("-"), camel, snake.toUpperCase(), name.toUpperCase()];
}

/** The name in snake, kebab, camel and upper case, with and without its dots. */
function spellingsOfKey(name: string): string[] {
  const whole = casesOf(name);
  if (!name.includes(".")) return whole;
  const parts = name.split(".").map(casesOf);
  return [...whole, ...whole.map((_, style) => parts.map((cases) => cases[style]).join("."))];
}

type Named<Target> = readonly (readonly [string, Target])[];

/**
 * A declared name has priority over another name's alternative spelling. With `extendsBase`, a target
 * replaces the one of its name in `base` under all spellings.
 */
function withSpellings<Target>(
  named: Named<Target>,
  base?: ReadonlyMap<string, Target>,
  extendsBase = false,
): Map<string, Target> {
  const keys = mapAbove(base);
  for (const [name, target] of named) keys.set(name, target);
  for (const [name, target] of named)
    for (const key of spellingsOfKey(name))
      if (!keys.has(key) || (extendsBase && keys.get(key) === base?.get(name)))
        keys.set(key, target);
  return keys;
}

function treeOfNames<Target>(named: Named<Target>, base?: KeyTree<Target>): KeyTree<Target> {
  const byHead = new Map<string, [string, Target][]>();
  for (const [name, param] of named) {
    const dot = name.indexOf(".");
    if (dot > 0) addTo(byHead, name.slice(0, dot), [name.slice(dot + 1), param]);
  }
  const groups = Array.from(
    byHead,
    ([head, inner]) => [head, treeOfNames(inner, base?.groups.get(head))] as const,
  );
  return {
    params: withSpellings(named, base?.params),
    groups: withSpellings(groups, base?.groups, true),
  };
}

/** Adds short letters and `no-NAME` as keys, unless they are already taken. */
function withFlagKeys(tree: KeyTree, params: readonly Param[], base?: KeyTree): KeyTree {
  const isFree = ([key]: readonly [string, Param]): boolean =>
    !tree.params.has(key) && !tree.groups.has(key);
  const negated = withSpellings(
    params.flatMap((param) =>
      param.negatable ? param.names.map((name) => [`no-${name}`, param] as const) : [],
    ),
  );
  const shorts = params.flatMap((param) =>
    param.spec.short ? [[param.spec.short, param] as const] : [],
  );
  const negations = mapAbove(base?.negations);
  for (const [key, param] of [...negated].filter(isFree)) negations.set(key, param);
  for (const [key, param] of [...shorts, ...negated].filter(isFree)) tree.params.set(key, param);
  return { ...tree, negations };
}

export function keyTreeOf(
  params: readonly Param[],
  { hasFlagKeys }: Syntax,
  base?: KeyTree,
): KeyTree {
  const named = params.flatMap((param) => param.names.map((name) => [name, param] as const));
  const tree = treeOfNames(named, base);
  return hasFlagKeys ? withFlagKeys(tree, params, base) : tree;
}

/** The keys of a command, with those that it inherits. */
export const allKeysOf: (command: CompiledTable) => KeyTree = memoized(
  ({ ownParams, syntax, base }) => keyTreeOf(ownParams, syntax, base && allKeysOf(base)),
);

export const ownKeysOf = memoized(
  (command: CompiledTable): KeyTree =>
    command.base ? keyTreeOf(command.ownParams, command.syntax) : allKeysOf(command),
);

export function otherKeysOf({ files }: AnyTable): KeyTree<string> {
  return treeOfNames((files?.otherKeys ?? []).map((name) => [name, name] as const));
}
