import { filesByOrigins } from "../resolve/resolve-line.js";
import type { AnyConfig, ResolvedLike } from "../resolve/result.js";
import { commandOf } from "../table/compile.js";
import type { AnyTable, Config } from "../table/table.js";
import { explanationText, withoutSecrets } from "./explanation.js";

/**
 * Returns the text of `runparams explain`: each value, where it came from, and what it overrode.
 * Secrets are masked. The paths of files inside `cwd` are shown relative to it.
 */
export function explain<T extends AnyTable>(
  table: T,
  result: ResolvedLike<Config<T>>,
  options: { cwd?: string | undefined } = {},
): string {
  const tables = [commandOf(table, result)];
  const found = filesByOrigins.get(result.origins);
  const loadedFiles = found?.files ?? result.files?.map((file) => ({ file })) ?? [];
  const whole = {
    ...(result as ResolvedLike<AnyConfig>),
    loadedFiles,
    profiles: found?.chosen ?? [],
  };
  return explanationText(tables, withoutSecrets(tables, whole, [result]), options.cwd ?? ".");
}
