// Finds the file that a path in one of the sources means.

import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import type { Environment } from "./setting.js";

/** A path from a file is relative to that file. A pipe has no folder, so `cwd` stands in. */
export function absolutePath(
  text: string,
  file: string | undefined,
  cwd: string,
  env: Environment,
): string {
  if (/^~(?:[/\\]|$)/.test(text)) return resolve(env.HOME || homedir(), `.${text.slice(1)}`);
  const isPipe = file !== undefined && /^\/(?:dev|proc\/\w+)\/(?:stdin$|fd\/)/.test(file);
  return resolve(cwd, file === undefined || isPipe ? "" : dirname(file), text);
}
