// The words that a name is made of.

const INNER_CAPITAL = /([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g;

/** The lower-case words of a name in any case. */
export function wordsOf(name: string): string[] {
  return name.replace(INNER_CAPITAL, "$1$3_$2$4").toLowerCase().split(/[-_.]/);
}

/** `out-dir` for `outDir`. Nothing for a name that has no capital inside it. */
export function kebabCase(name: string): string | undefined {
  if (name === name.toLowerCase()) return undefined;
  const split = name.replace(INNER_CAPITAL, "$1$3-$2$4");
  return split === name ? undefined : split.toLowerCase().replaceAll("_", "-");
}
