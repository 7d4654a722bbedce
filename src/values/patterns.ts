// Matches a name against many patterns (name, name*, *name, *name*) in one pass over the name.
// Whole names are looked up; the others share an Aho-Corasick automaton.

// Not characters, so no name holds them: they anchor a pattern to a name's start and end.
const START = -1;
const END = -2;

interface State {
  next: Map<number, State> | undefined;
  /** The state of the longest proper suffix of this state's text. */
  fallback: State | undefined;
  /** The nearest state along the fallbacks, this one included, where a pattern ends. */
  hit: State | undefined;
  patterns: number[] | undefined;
  /** The last search that reported this state. */
  seen: number;
}

const NONE: readonly number[] = [];

function newState(): State {
  return { next: undefined, fallback: undefined, hit: undefined, patterns: undefined, seen: 0 };
}

export class PatternSet {
  readonly #whole = new Map<string, number[]>();
  readonly #root = newState();
  #searches = 0;

  constructor(patterns: readonly string[]) {
    for (const [index, pattern] of patterns.entries()) {
      const opens = pattern.startsWith("*");
      const closes = pattern.endsWith("*");
      if (opens || closes)
        this.#add(index, pattern.slice(+opens, closes ? -1 : undefined), opens, closes);
      else if (!this.#whole.get(pattern)?.push(index)) this.#whole.set(pattern, [index]);
    }
    this.#link();
  }

  #add(index: number, text: string, opens: boolean, closes: boolean): void {
    let state = this.#root;
    const extend = (symbol: number): void => {
      state.next ??= new Map();
      if (!state.next.has(symbol)) state.next.set(symbol, newState());
      state = state.next.get(symbol)!;
    };
    if (!opens || text === "") extend(START);
    for (let at = 0; at < text.length; at++) extend(text.charCodeAt(at));
    if (!closes) extend(END);
    state.patterns ??= [];
    state.patterns.push(index);
  }

  #link(): void {
    const queue = [this.#root];
    for (const state of queue) {
      for (const [symbol, next] of state.next ?? []) {
        next.fallback = state.fallback ? this.#step(state.fallback, symbol) : this.#root;
        next.hit = next.patterns ? next : next.fallback.hit;
        queue.push(next);
      }
    }
  }

  #step(from: State, symbol: number): State {
    for (let state: State | undefined = from; state; state = state.fallback) {
      const next = state.next?.get(symbol);
      if (next) return next;
    }
    return this.#root;
  }

  /** The indexes of the patterns that a name matches, each once. */
  matching(name: string): readonly number[] {
    const whole = this.#whole.size > 0 ? this.#whole.get(name) : undefined;
    if (!this.#root.next) return whole ?? NONE;
    let found = whole && [...whole];
    const search = ++this.#searches;
    let state = this.#root;
    for (let at = -1; at <= name.length; at++) {
      state = this.#step(state, at < 0 ? START : at < name.length ? name.charCodeAt(at) : END);
      for (let hit = state.hit; hit && hit.seen !== search; hit = hit.fallback?.hit) {
        hit.seen = search;
        found ??= [];
        for (const index of hit.patterns!) found.push(index);
      }
    }
    return found ?? NONE;
  }
}
