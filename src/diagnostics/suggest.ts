// Finds what a misspelled name was meant to be.

/** Nobody types a name this long, and comparing costs the product of two lengths. */
const MAX_NAME_LENGTH = 200;

/** A name without what people get wrong most: case, and the marks between its words. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[-_\u2010-\u2015]/g, "");
}

/** Edits between two texts, a swap of neighbours counting as one; `limit + 1` when beyond it. */
function distance(first: string, second: string, limit: number): number {
  if (Math.abs(first.length - second.length) > limit) return limit + 1;
  // A shared start needs no edit, and the names of one suite often have one.
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  const a = first.slice(shared);
  const b = second.slice(shared);
  let older: number[] = [];
  let old: number[] = [];
  for (let j = 0; j <= b.length; j++) old.push(j);
  for (let i = 1; i <= a.length; i++) {
    const param = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      let edits = Math.min(old[j]! + 1, param[j - 1]! + 1, old[j - 1]! + change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        edits = Math.min(edits, older[j - 2]! + 1);
      }
      param.push(edits);
      least = Math.min(least, edits);
    }
    if (least > limit) return limit + 1;
    older = old;
    old = param;
  }
  return old[b.length]!;
}

/** The names closest to a word, if any is close. Longer words may have more slips. */
export function nearest(word: string, names: Iterable<string>, maxEdits: number = 3): string[] {
  if (word.length > MAX_NAME_LENGTH) return [];
  const folded = fold(word);
  let limit = Math.min(maxEdits, folded.length < 3 ? 0 : 1 + Math.floor((folded.length - 1) / 6));
  let best: string[] = [];
  for (const name of names) {
    if (name.length > MAX_NAME_LENGTH) continue;
    const edits = distance(folded, fold(name), limit);
    if (edits < limit) best = [];
    if (edits <= limit) {
      limit = edits;
      best.push(name);
    }
  }
  return best;
}

/** The names that a word spells, or else begins, or else nearly spells. */
export function suggest(word: string, names: readonly string[]): string[] {
  const folded = word.length > MAX_NAME_LENGTH ? "" : fold(word);
  if (folded === "") return [];
  const prefixed = names.filter((name) => fold(name).startsWith(folded));
  const exact = prefixed.filter((name) => fold(name) === folded);
  if (exact.length > 0) return exact;
  return prefixed.length > 0 ? prefixed : nearest(word, names);
}
