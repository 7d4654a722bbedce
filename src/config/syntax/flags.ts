import { mapAbove } from "../../system/collections.js";
import type { ValueType } from "../values/value-type.js";

/** The flags that are not parameters. */
export type BuiltinFlag = "help" | "usage" | "version";

export interface Flag {
  readonly type: ValueType;
  /** The flag's value is optional. */
  readonly optional: boolean;
  readonly negatable: boolean;
  readonly gnuStyle: boolean;
  readonly allowsHyphenValues: boolean;
  readonly builtin: BuiltinFlag | undefined;
}

export interface Match<F> {
  candidates: readonly F[];
  negated: boolean;
}

/**
 * How a name takes part in prefix matching. A `second` name loses to a single `first` match, and a
 * `whole` name must be typed in full.
 */
export type PrefixRank = "first" | "second" | "whole";

export class Flags<F extends Flag> {
  readonly shorts: Map<string, F>;
  readonly #byName: Map<string, F>;
  readonly #ranks: Map<string, PrefixRank>;
  readonly #byPrefix = new Map<string, readonly F[]>();
  #sortedNames: string[] | undefined;

  constructor(
    /** Without them, a flag answers only to its whole name. */
    readonly allowsPrefixes: boolean,
    inherited?: Flags<F>,
  ) {
    this.shorts = mapAbove(inherited?.shorts);
    this.#byName = mapAbove(inherited ? inherited.#byName : undefined);
    this.#ranks = mapAbove(inherited ? inherited.#ranks : undefined);
  }

  add(name: string, flag: F, rank: PrefixRank): void {
    this.#byName.set(name, flag);
    this.#ranks.set(name, rank);
    this.#sortedNames = undefined;
    if (this.#byPrefix.size > 0) this.#byPrefix.clear();
  }

  exact(name: string): F | undefined {
    return this.#byName.get(name);
  }

  /** The sorted names that can be suggested and abbreviated. */
  names(): string[] {
    this.#sortedNames ??= [...this.#byName.keys()]
      .filter((name) => this.#ranks.get(name) !== "whole")
      .sort();
    return this.#sortedNames;
  }

  named(names: readonly string[]): F[] {
    return [...new Set(names.flatMap((name) => this.#byName.get(name) ?? []))];
  }

  /** The flag with this exact name, or else all flags with this prefix. */
  matching(prefix: string): readonly F[] {
    const known = this.#byPrefix.get(prefix);
    if (known) return known;
    const exact = this.#byName.get(prefix);
    const flags = exact ? [exact] : this.#matchPrefix(prefix);
    // Only prefixes that match are cached, so input cannot grow the cache without bound.
    if (flags.length > 0) this.#byPrefix.set(prefix, flags);
    return flags;
  }

  /**
   * Like `matching`, for a name that may start with `negation`. An exact name has priority, then an
   * exact negation. `narrow` filters the candidates for a negated prefix.
   */
  matchingOrNegated(
    name: string,
    negation: string,
    narrow?: (flags: readonly F[]) => readonly F[],
  ): Match<F> {
    const candidates = this.matching(name);
    if (!name.startsWith(negation) || this.exact(name)) return { candidates, negated: false };
    const base = name.slice(negation.length);
    const all = this.matching(base);
    const prefersNegation =
      !this.#isPrimaryPrefix(name) &&
      this.#isPrimaryPrefix(base) &&
      all.some((flag) => flag.negatable);
    if (candidates.length > 0 && !prefersNegation && !this.exact(base)?.negatable) {
      return {
        candidates: [...candidates, ...all.filter((flag) => flag.negatable)],
        negated: false,
      };
    }
    return { candidates: narrow?.(all) ?? all, negated: true };
  }

  #isPrimaryPrefix(prefix: string): boolean {
    return this.#namesStarting(prefix).some((name) => this.#ranks.get(name) === "first");
  }

  #matchPrefix(prefix: string): F[] {
    const names = this.#namesStarting(prefix);
    const primary = this.named(names.filter((name) => this.#ranks.get(name) === "first"));
    return primary.length === 1 ? primary : this.named(names);
  }

  /** A binary search, since a table may have thousands of parameters. */
  #namesStarting(prefix: string): string[] {
    if (prefix === "" || !this.allowsPrefixes) return [];
    const names = this.names();
    let start = 0;
    for (let high = names.length; start < high; ) {
      const middle = Math.floor((start + high) / 2);
      if (names[middle]! < prefix) start = middle + 1;
      else high = middle;
    }
    let end = start;
    while (names[end]?.startsWith(prefix)) end++;
    return names.slice(start, end);
  }
}
