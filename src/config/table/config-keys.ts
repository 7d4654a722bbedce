import { addTo } from "../../system/collections.js";
import { wordsOf } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import type { Param } from "./param.js";
import type { AnyTable } from "./table.js";

/** The keys that are allowed in one object of a config file. */
export interface KeyTree<Target = Param> {
  /** Each parameter's main spelling comes before its other spellings. */
  params: Map<string, Target>;
  groups: Map<string, KeyTree<Target>>;
  /** Keys such as `no-color`. They are in `params` too. */
  negations?: ReadonlySet<string>;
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

/** A declared name has priority over another name's alternative spelling. */
function withSpellings<Target>(named: readonly (readonly [string, Target])[]): Map<string, Target> {
  const keys = new Map(named);
  for (const [name, target] of named) {
    for (const key of spellingsOfKey(name)) if (!keys.has(key)) keys.set(key, target);
  }
  return keys;
}

function treeOfNames<Target>(named: readonly (readonly [string, Target])[]): KeyTree<Target> {
  const byHead = new Map<string, [string, Target][]>();
  for (const [name, param] of named) {
    const dot = name.indexOf(".");
    if (dot > 0) addTo(byHead, name.slice(0, dot), [name.slice(dot + 1), param]);
  }
  const groups = Array.from(byHead, ([head, inner]) => [head, treeOfNames(inner)] as const);
  return { params: withSpellings(named), groups: withSpellings(groups) };
}

/** Adds short letters and `no-NAME` as keys, unless they are already taken. */
function withFlagKeys(tree: KeyTree, params: readonly Param[]): KeyTree {
  const isFree = (key: string): boolean => !tree.params.has(key) && !tree.groups.has(key);
  const negated = withSpellings(
    params.flatMap((param) =>
      param.negatable ? param.names.map((name) => [`no-${name}`, param] as const) : [],
    ),
  );
  const shorts = params.flatMap((param) =>
    param.spec.short ? [[param.spec.short, param] as const] : [],
  );
  const added = [...shorts, ...negated].filter(([key]) => isFree(key));
  return {
    ...tree,
    params: new Map([...tree.params, ...added]),
    negations: new Set([...negated.keys()].filter(isFree)),
  };
}

export function keyTreeOf(params: readonly Param[], { hasFlagKeys }: Syntax): KeyTree {
  const tree = treeOfNames(
    params.flatMap((param) => param.names.map((name) => [name, param] as const)),
  );
  return hasFlagKeys ? withFlagKeys(tree, params) : tree;
}

export function otherKeysOf({ files }: AnyTable): KeyTree<string> {
  return treeOfNames((files?.otherKeys ?? []).map((name) => [name, name] as const));
}
