/** Longer input gets no suggestions, because edit distance takes quadratic time. */
const MAX_NAME_LENGTH = 200;

/** Normalizes a name by removing case, hyphens and underscores. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[-_\u2010-\u2015]/g, "");
}

/** The Damerau-Levenshtein distance, or `limit + 1` if it is greater than `limit`. */
function distance(first: string, second: string, limit: number): number {
  if (Math.abs(first.length - second.length) > limit) return limit + 1;
  // Skip the common prefix, which is often long for names in one suite.
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  const a = first.slice(shared);
  const b = second.slice(shared);
  let older: number[] = [];
  let old: number[] = [];
  for (let j = 0; j <= b.length; j++) old.push(j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      let edits = Math.min(old[j]! + 1, row[j - 1]! + 1, old[j - 1]! + change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        edits = Math.min(edits, older[j - 2]! + 1);
      }
      row.push(edits);
      least = Math.min(least, edits);
    }
    if (least > limit) return limit + 1;
    older = old;
    old = row;
  }
  return old[b.length]!;
}

/** The names with the smallest edit distance, if it is small for the word's length. */
export function nearest(word: string, names: Iterable<string>, maxEdits: number = 3): string[] {
  if (word.length > MAX_NAME_LENGTH) return [];
  const folded = fold(word);
  let limit = Math.min(maxEdits, folded.length < 3 ? 0 : 1 + Math.floor(folded.length / 6));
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

/** The names that match a word exactly, or else by prefix, or else by edit distance. */
export function suggest(word: string, names: readonly string[]): string[] {
  const folded = word.length > MAX_NAME_LENGTH ? "" : fold(word);
  if (folded === "") return [];
  const prefixed = names.filter((name) => fold(name).startsWith(folded));
  const exact = prefixed.filter((name) => fold(name) === folded);
  if (exact.length > 0) return exact;
  return prefixed.length > 0 ? prefixed : nearest(word, names);
}

/** A looser test than `nearest`, for a choice among a few names. */
export function isSimilar(word: string, name: string): boolean {
  const [a, b] = [fold(word.slice(0, MAX_NAME_LENGTH)), fold(name)];
  const limit = Math.min(a.length, b.length) < 5 ? 1 : 2;
  return (a.length >= 3 && b.startsWith(a)) || distance(a, b, limit) <= limit;
}
