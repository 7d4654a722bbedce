// Makes the value of a path row absolute.

import { absolutePath } from "../sources/absolute-path.js";
import type { Environment } from "../system/platform.js";

/** What a value may depend on, beside its own text. */
export interface Situation {
  /** The program's name, for default sinks. */
  program: string;
  /** Without one, paths stay as they were typed. */
  cwd: string | undefined;
  env: Environment;
}

/** One path or a list of them. Any other value, such as that of a negation or "-" for a stream, stays as it is. */
export function locatePaths(
  value: unknown,
  file: string | undefined,
  situation: Situation,
): unknown {
  const { cwd, env } = situation;
  if (Array.isArray(value)) return value.map((item) => locatePaths(item, file, situation));
  return typeof value === "string" && value !== "" && value !== "-" && cwd !== undefined
    ? absolutePath(value, file, cwd, env)
    : value;
}
