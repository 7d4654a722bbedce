// Finds the real path that a wrong one was meant to be.

import { meant, nearest } from "../diagnostics/suggest.js";
import { addTo } from "../values/lists.js";
import { PatternSet } from "../values/patterns.js";
import type { Node, Tree } from "./tree.js";
import { filterName } from "./unit.js";

type Levels = readonly (readonly string[])[];

/** The names that all guesses together may look at, so that mistakes never cost cases times filters. */
const GUESS_BUDGET = 60_000;

/** What is left of a name whether it is copied from a message or written for a filter. */
function essence(text: string): string {
  return text
    .replace(/[\s_:*@+!/,&]/g, "")
    .toLowerCase()
    .normalize();
}

export class PathFinder {
  #byEssence: Map<string, Node[]> | undefined;
  #budget = GUESS_BUDGET;

  constructor(readonly tree: Tree) {}

  #afford(names: number): boolean {
    if (names > this.#budget) return false;
    this.#budget -= names;
    return true;
  }

  /** A unit whose path ends in this text, give or take case and the marks that filters reserve. */
  spelled(levels: Levels): Node | undefined {
    if (!this.#byEssence) {
      this.#byEssence = new Map();
      for (const node of this.tree) {
        const key = node.parent && essence(node.name);
        if (key) addTo(this.#byEssence, key, node);
      }
    }
    const names = levels.slice(-8).map((level) => essence(level.join("")));
    const whole = names.join("");
    for (let start = names.length - 1; start >= 0; start--) {
      const named = this.#byEssence.get(names.slice(start).join(""))?.slice(0, 1000) ?? [];
      const fitting = named.filter((node) => essence(node.path).endsWith(whole));
      const [first] = fitting;
      if (first) return fitting.find((node) => essence(node.path) === whole) ?? first;
    }
    return undefined;
  }

  /** The path with each level that matches nothing replaced by the nearest real name. */
  #mended(levels: Levels): string | undefined {
    let suites: readonly Node[] = [this.tree[0]];
    const texts: string[] = [];
    for (const level of levels) {
      if (!this.#afford(suites.reduce((sum, suite) => sum + (suite.children?.length ?? 0), 0)))
        return undefined;
      const nodes = suites.flatMap((suite) => suite.children ?? []);
      const patterns = new PatternSet(level);
      let text = level.join(",");
      suites = nodes.filter((node) => patterns.matching(node.name).length > 0);
      if (suites.length === 0) {
        const [name] = meant(
          level[0]!.replaceAll("*", ""),
          nodes.map((node) => node.name),
        );
        if (name === undefined) return undefined;
        text = name;
        suites = nodes.filter((node) => node.name === name);
      }
      texts.push(text);
    }
    return texts.join("/");
  }

  /** A unit at any depth that the last level matches, or nearly spells. */
  #elsewhere(level: readonly string[]): Node | undefined {
    const exact = this.spelled([level]);
    if (exact || !this.#afford(this.tree.length)) return exact;
    const nodes = this.tree.slice(1);
    const patterns = new PatternSet(level.filter((pattern) => /[^*]/.test(pattern)));
    const match = nodes.find((node) => patterns.matching(node.name).length > 0);
    if (match) return match;
    const [name] = nearest(filterName(level.join(",")), new Set(nodes.map((node) => node.name)));
    return nodes.find((node) => node.name === name);
  }

  nearest(levels: Levels): string | undefined {
    const last = levels.at(-1);
    if (!last) return undefined;
    return this.spelled(levels)?.path ?? this.#mended(levels) ?? this.#elsewhere(last)?.path;
  }
}
