const INNER_CAPITAL = /([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g;

/** Splits a name in camel, kebab or snake case into lower-case words. */
export function wordsOf(name: string): string[] {
  return name.replace(INNER_CAPITAL, "$1$3_$2$4").toLowerCase().split(/[-_.]/);
}

/** Converts `outDir` to `out-dir`. Returns undefined for a name that is not in camel case. */
export function kebabCase(name: string): string | undefined {
  if (name === name.toLowerCase()) return undefined;
  const split = name.replace(INNER_CAPITAL, "$1$3-$2$4");
  return split === name ? undefined : split.toLowerCase().replaceAll("_", "-");
}

/** Converts `out-dir` or `out_dir` to `outDir`. */
export function camelCase(name: string): string {
  return name.replace(/(?<=[A-Za-z\d])[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
