// Finds a flag by its letter, by a long name, or by any start of one.

import type { Kind } from "../values/value-types.js";

/** What a flag asks for, if it is no parameter. */
export type Request = "help" | "usage" | "version";

/** What a syntax needs to know of a row. */
export interface Flag {
  readonly kind: Kind;
  /** The flag may come without a value. */
  readonly optional: boolean;
  readonly negatable: boolean;
  readonly request: Request | undefined;
}

/** The flags that a typed name can mean. */
export interface Match<F> {
  rows: readonly F[];
  negated: boolean;
}

export class Flags<F extends Flag> {
  readonly shorts = new Map<string, F>();
  readonly #byName = new Map<string, F>();
  readonly #byPrefix = new Map<string, readonly F[]>();
  #sortedNames: string[] | undefined;

  add(name: string, flag: F): void {
    this.#byName.set(name, flag);
  }

  exact(name: string): F | undefined {
    return this.#byName.get(name);
  }

  names(): string[] {
    this.#sortedNames ??= [...this.#byName.keys()].sort();
    return this.#sortedNames;
  }

  /** The flags of these names, each once. */
  named(names: readonly string[]): F[] {
    return [...new Set(names.flatMap((name) => this.#byName.get(name) ?? []))];
  }

  /** The flag of this exact name, or else each flag with a name that starts so. */
  matching(prefix: string): readonly F[] {
    const known = this.#byPrefix.get(prefix);
    if (known) return known;
    const exact = this.#byName.get(prefix);
    const flags = exact ? [exact] : this.named(this.#namesStarting(prefix));
    // Only real prefixes are kept, so users' input cannot grow this without bound.
    if (flags.length > 0) this.#byPrefix.set(prefix, flags);
    return flags;
  }

  /**
   * Like `matching`, for a name that may start with `negation`. An exact name comes first, then an
   * exact negation. `narrow` picks the candidates among the flags that the rest of the name starts.
   */
  matchingOrNegated(
    name: string,
    negation: string,
    narrow: (flags: readonly F[]) => readonly F[],
  ): Match<F> {
    const rows = this.matching(name);
    if (!name.startsWith(negation) || this.exact(name)) return { rows, negated: false };
    const base = name.slice(negation.length);
    const all = this.matching(base);
    if (rows.length > 0 && !this.exact(base)?.negatable) {
      return { rows: [...rows, ...all.filter((flag) => flag.negatable)], negated: false };
    }
    return { rows: narrow(all), negated: true };
  }

  /** A binary search, since a table may have thousands of rows. */
  #namesStarting(prefix: string): string[] {
    if (prefix === "") return [];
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
