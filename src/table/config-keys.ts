// How a config file may spell a row's name, and how it may nest the parts of a dotted one.

import { wordsOf } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { addTo } from "../system/collections.js";
import type { Param } from "./param.js";
import type { AnyTable } from "./table.js";

/** The keys that one object of a config file may have. */
export interface KeyTree<Target = Param> {
  /** The main spelling of each row comes before its others. */
  params: Map<string, Target>;
  /** The keys whose value is an object of further keys. */
  groups: Map<string, KeyTree<Target>>;
  /** The keys such as `no-color`. Each stands in `rows` too. */
  negations?: ReadonlySet<string>;
}

function casesOf(name: string): string[] {
  const words = wordsOf(name);
  const snake = words.join("_");
  const camel = snake.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return [snake, words.join("-"), camel, snake.toUpperCase(), name.toUpperCase()];
}

/** The cases of a name, also with its dots kept. */
function spellingsOfKey(name: string): string[] {
  const whole = casesOf(name);
  if (!name.includes(".")) return whole;
  const parts = name.split(".").map(casesOf);
  return [...whole, ...whole.map((_, style) => parts.map((cases) => cases[style]).join("."))];
}

/** A name as the table writes it beats another name's case. */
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

/** Adds the keys that are spelled as flags. They yield to all names. */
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

/** The keys that the table leaves to other programs. */
export function otherKeysOf({ files }: AnyTable): KeyTree<string> {
  return treeOfNames((files?.otherKeys ?? []).map((name) => [name, name] as const));
}
