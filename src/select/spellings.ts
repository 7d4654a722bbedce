// Finds units by a name that is right, give or take case and the marks that filters reserve.

import { groupBy } from "../system/collections.js";
import type { Node, Tree } from "./tree.js";

const PILES = 1021;
const ASCII_END = 128;

/** What is left of a name whether it is copied from a message or written for a filter. */
export function essence(text: string): string {
  return text
    .replace(/[\s_:*@+!/,&]/g, "")
    .toLowerCase()
    .normalize();
}

/**
 * An index of every name would cost as much as the rest of a selection. So the units are only
 * dealt into piles, and a pile is indexed when a name is first looked for in it.
 */
export class Spellings {
  /** For each ASCII character the code of its essence, or 0 if it has none. */
  readonly #essentialCodes = Array.from(
    { length: ASCII_END },
    (_, code) => essence(String.fromCharCode(code)).codePointAt(0) ?? 0,
  );
  readonly #piles = Array.from({ length: PILES }, (): Node[] => []);
  readonly #indexes = new Map<number, Map<string, Node[]>>();

  constructor(tree: Tree) {
    tree.forEach((node) => {
      if (node.parent) this.#piles[this.#pileOf(node.name, false)]?.push(node);
    });
  }

  /** Names of one essence get one pile. For an ASCII name, no text is built to find it. */
  #pileOf(name: string, isEssence: boolean): number {
    let pile = 0;
    for (let at = 0; at < name.length; at++) {
      const code = name.charCodeAt(at);
      if (code >= ASCII_END && !isEssence) return this.#pileOf(essence(name), true);
      const essential = code < ASCII_END ? this.#essentialCodes[code] : 0;
      if (essential) pile = (pile * 31 + essential) % PILES;
    }
    return pile;
  }

  /** The units whose name has this essence, in tree order. */
  named(key: string): readonly Node[] {
    if (key === "") return [];
    const pile = this.#pileOf(key, true);
    const index =
      this.#indexes.get(pile) ?? groupBy(this.#piles[pile] ?? [], (node) => essence(node.name));
    this.#indexes.set(pile, index);
    return index.get(key) ?? [];
  }
}
