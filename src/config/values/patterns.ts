// Matches a name against many patterns (name, name*, *name, *name*) in one pass over the name.
// Whole names are looked up; the others share an Aho-Corasick automaton.

import { addTo } from "../../system/collections.js";

// Symbols that match no character. They anchor a pattern to the start and end of a name.
const START = -1;
const END = -2;

interface State {
  /** The transitions. Most states have only one, so arrays are cheaper than a map. */
  symbols: readonly number[];
  targets: readonly State[];
  /** The state of the longest proper suffix of this state's text. */
  fallback: State | undefined;
  /** The nearest state along the fallbacks, this one included, where a pattern ends. */
  hit: State | undefined;
  patterns: number[] | undefined;
  /** The last search that reported this state. */
  seen: number;
}

const NONE: readonly never[] = [];

function newState(): State {
  return {
    symbols: NONE,
    targets: NONE,
    fallback: undefined,
    hit: undefined,
    patterns: undefined,
    seen: 0,
  };
}

function target({ symbols, targets }: State, symbol: number): State | undefined {
  for (let index = 0; index < symbols.length; index++)
    if (symbols[index] === symbol) return targets[index];
  return undefined;
}

function extend(state: State, symbol: number): State {
  const known = target(state, symbol);
  if (known) return known;
  const next = newState();
  state.symbols = state.symbols.concat(symbol);
  state.targets = state.targets.concat(next);
  return next;
}

/** Follows fallbacks until a state has a transition for `symbol`, or returns the root. */
function step(from: State, symbol: number): State {
  for (let state = from; ; state = state.fallback) {
    const next = target(state, symbol);
    if (next || !state.fallback) return next ?? state;
  }
}

function linkFallbacks(root: State): void {
  const queue = [root];
  for (const { symbols, targets, fallback } of queue) {
    targets.forEach((next, index) => {
      next.fallback = fallback ? step(fallback, symbols[index]!) : root;
      next.hit = next.patterns ? next : next.fallback.hit;
      queue.push(next);
    });
  }
}

export class PatternSet {
  readonly #whole = new Map<string, number[]>();
  readonly #root = newState();
  #searches = 0;

  constructor(patterns: readonly string[]) {
    for (const [index, pattern] of patterns.entries()) {
      if (pattern.startsWith("*") || pattern.endsWith("*")) this.#addWildcard(index, pattern);
      else addTo(this.#whole, pattern, index);
    }
    linkFallbacks(this.#root);
  }

  #addWildcard(index: number, pattern: string): void {
    // In Boost.Test, "**" matches nothing.
    if (pattern === "**") return;
    const opens = pattern.startsWith("*");
    const closes = pattern.endsWith("*");
    const text = pattern.slice(opens ? 1 : 0, closes ? -1 : undefined);
    let state = !opens || text === "" ? extend(this.#root, START) : this.#root;
    for (let at = 0; at < text.length; at++) state = extend(state, text.charCodeAt(at));
    if (!closes) state = extend(state, END);
    state.patterns ??= [];
    state.patterns.push(index);
  }

  matching(name: string): readonly number[] {
    const whole = this.#whole.size > 0 ? this.#whole.get(name) : undefined;
    if (this.#root.symbols.length === 0) return whole ?? NONE;
    let found = whole && [...whole];
    const search = ++this.#searches;
    let state = this.#root;
    for (let at = -1; at <= name.length; at++) {
      state = step(state, at < 0 ? START : at < name.length ? name.charCodeAt(at) : END);
      for (let hit = state.hit; hit && hit.seen !== search; hit = hit.fallback?.hit) {
        hit.seen = search;
        found ??= [];
        for (const index of hit.patterns!) found.push(index);
      }
    }
    return found ?? NONE;
  }
}
