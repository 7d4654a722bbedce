// How a config file may spell a row's name, and how it may nest the parts of a dotted one.

import { wordsOf } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { addTo } from "../system/collections.js";
import type { Row } from "./param.js";
import type { AnyTable } from "./table.js";

/** The keys that one object of a config file may have. */
export interface KeyTree<Target = Row> {
  /** The main spelling of each row comes before its others. */
  rows: Map<string, Target>;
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
  for (const [name, row] of named) {
    const dot = name.indexOf(".");
    if (dot > 0) addTo(byHead, name.slice(0, dot), [name.slice(dot + 1), row]);
  }
  const groups = Array.from(byHead, ([head, inner]) => [head, treeOfNames(inner)] as const);
  return { rows: withSpellings(named), groups: withSpellings(groups) };
}

/** Adds the keys that are spelled as flags. They yield to all names. */
function withFlagKeys(tree: KeyTree, rows: readonly Row[]): KeyTree {
  const isFree = (key: string): boolean => !tree.rows.has(key) && !tree.groups.has(key);
  const negated = withSpellings(
    rows.flatMap((row) =>
      row.negatable ? row.names.map((name) => [`no-${name}`, row] as const) : [],
    ),
  );
  const shorts = rows.flatMap((row) => (row.spec.short ? [[row.spec.short, row] as const] : []));
  const added = [...shorts, ...negated].filter(([key]) => isFree(key));
  return {
    ...tree,
    rows: new Map([...tree.rows, ...added]),
    negations: new Set([...negated.keys()].filter(isFree)),
  };
}

export function keyTreeOf(rows: readonly Row[], { hasFlagKeys }: Syntax): KeyTree {
  const tree = treeOfNames(rows.flatMap((row) => row.names.map((name) => [name, row] as const)));
  return hasFlagKeys ? withFlagKeys(tree, rows) : tree;
}

/** The keys that the table leaves to other programs. */
export function otherKeysOf({ files }: AnyTable): KeyTree<string> {
  return treeOfNames((files?.otherKeys ?? []).map((name) => [name, name] as const));
}
