import { resolutionOf } from "../resolve/resolution.js";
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
  const {
    files = result.files?.map((file) => ({ file })),
    profiles = [],
    mask,
  } = resolutionOf(result) ?? {};
  const whole = { ...(result as ResolvedLike<AnyConfig>), files, profiles, mask };
  return explanationText(tables, withoutSecrets(tables, whole), options.cwd ?? ".");
}
