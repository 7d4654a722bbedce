// Finds a row by a long name, an alias, or any prefix of one.

import type { Row } from "./row.js";

export class Flags {
  readonly #rows = new Map<string, Row>();
  #sorted: string[] | undefined;
  readonly #begun = new Map<string, readonly Row[]>();

  add(name: string, row: Row): void {
    this.#rows.set(name, row);
  }

  exact(name: string): Row | undefined {
    return this.#rows.get(name);
  }

  names(): string[] {
    this.#sorted ??= [...this.#rows.keys()].sort();
    return this.#sorted;
  }

  /** The row of this exact name, or else each row with a name that starts so. */
  matching(prefix: string): readonly Row[] {
    const known = this.#begun.get(prefix);
    if (known) return known;
    const exact = this.#rows.get(prefix);
    const rows = exact ? [exact] : this.#search(prefix);
    // Only real prefixes are kept, so users' input cannot grow this without bound.
    if (rows.length > 0) this.#begun.set(prefix, rows);
    return rows;
  }

  #search(prefix: string): Row[] {
    if (prefix === "") return [];
    const names = this.names();
    let low = 0;
    for (let high = names.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (names[middle]! < prefix) low = middle + 1;
      else high = middle;
    }
    const rows = new Set<Row>();
    for (; names[low]?.startsWith(prefix); low++) rows.add(this.#rows.get(names[low]!)!);
    return [...rows];
  }
}
