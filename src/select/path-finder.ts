import { nearest, suggest } from "../config/diagnostics/suggest.js";
import { PatternSet } from "../config/values/patterns.js";
import { groupBy } from "../system/collections.js";
import type { Node, Tree } from "./tree.js";
import { filterName } from "./unit.js";

/** Removes what differs between a name copied from a message and the same name in a filter. */
function normalizeName(text: string): string {
  return text
    .replace(/[\s_:*@+!/,&]/g, "")
    .toLowerCase()
    .normalize();
}

type Levels = readonly (readonly string[])[];

/** The number of names that all suggestions together may examine, which bounds their cost. */
const GUESS_BUDGET = 60_000;

function templateOf(name: string): string | undefined {
  return /^(\w+)<.*>$/.exec(name)?.[1];
}

/**
 * Returns `tpl*` if `node` is a case of the template `tpl` and `word` has no "<", or else its name.
 */
function patternFor(word: string, node: Node): string {
  const template = word.includes("<") ? undefined : templateOf(node.name);
  return template === undefined ? node.name : `${template}*`;
}

export class PathFinder {
  /** The units by their normalized name, in tree order. */
  #names: Map<string, Node[]> | undefined;
  #budget = GUESS_BUDGET;

  constructor(readonly tree: Tree) {}

  #spend(names: number): boolean {
    if (names > this.#budget) return false;
    this.#budget -= names;
    return true;
  }

  /** Finds a unit whose path ends in these levels, ignoring case and reserved characters. */
  findByName(levels: Levels): Node | undefined {
    this.#names ??= groupBy(this.tree.slice(1), ({ name }) => normalizeName(name));
    const names = levels.slice(-8).map((level) => normalizeName(level.join("")));
    const whole = names.join("");
    for (let start = names.length - 1; start >= 0; start--) {
      const key = names.slice(start).join("");
      const named = (key && this.#names.get(key)?.slice(0, 1000)) || [];
      const fitting = named.filter((node) => normalizeName(node.path).endsWith(whole));
      const [first] = fitting;
      if (first) return fitting.find((node) => normalizeName(node.path) === whole) ?? first;
    }
    return undefined;
  }

  /** The path with each level that matches nothing replaced by the nearest real name. */
  #corrected(levels: Levels): string | undefined {
    let suites: readonly Node[] = [this.tree[0]];
    const texts: string[] = [];
    for (const level of levels) {
      if (!this.#spend(suites.reduce((sum, suite) => sum + (suite.children?.length ?? 0), 0)))
        return undefined;
      const nodes = suites.flatMap((suite) => suite.children ?? []);
      const patterns = new PatternSet(level);
      let text = level.join(",");
      suites = nodes.filter((node) => patterns.matching(node.name).length > 0);
      if (suites.length === 0) {
        const word = level[0]!.replaceAll("*", "");
        const nameOf = (node: Node): string => patternFor(word, node).replace("*", "");
        const [name] = suggest(word, nodes.map(nameOf));
        suites = nodes.filter((node) => nameOf(node) === name);
        if (!suites[0]) return undefined;
        text = patternFor(word, suites[0]);
      }
      texts.push(text);
    }
    return texts.join("/");
  }

  /** Finds a unit at any depth whose name matches the level, or is close to it. */
  #elsewhere(level: readonly string[]): Node | undefined {
    const exact = this.findByName([level]);
    if (exact || !this.#spend(this.tree.length)) return exact;
    const nodes = this.tree.slice(1);
    const patterns = new PatternSet(level.filter((pattern) => /[^*]/.test(pattern)));
    const match = nodes.find((node) => patterns.matching(node.name).length > 0);
    if (match) return match;
    const word = filterName(level.join(","));
    const nameOf = (node: Node): string => patternFor(word, node).replace("*", "");
    const [name] = nearest(word, new Set(nodes.map(nameOf)));
    return nodes.find((node) => nameOf(node) === name);
  }

  nearest(levels: Levels): string | undefined {
    const last = levels.at(-1);
    if (!last) return undefined;
    const path = this.findByName(levels)?.path ?? this.#corrected(levels);
    if (path !== undefined) return path;
    const node = this.#elsewhere(last);
    return (
      node &&
      node.path.slice(0, node.path.length - node.name.length) + patternFor(last.join(), node)
    );
  }
}
