import { dirname, fileURLToPath, resolve } from "../system/builtins.js";
import type { Environment } from "../system/platform.js";
import { homeDirectory } from "../system/platform.js";

/** A path with a variable or a user's name that a shell would have expanded. */
export const UNEXPANDED_PATH = /^(?:\$\{?[A-Za-z_]\w*\}?|%\w+%|~\w+)(?:[/\\]|$)|\$\{\w+\}/;

/** Whether the path names a file descriptor of this process, such as /dev/stdin or <(…). */
export function isDescriptor(path: string): boolean {
  return /^\/(?:dev|proc\/\w+)\/(?:stdin$|fd\/)/.test(path);
}

export function pathOfUrl(url: string): string | undefined {
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

/** A path from a file is relative to that file. A pipe has no directory, so `cwd` is used. */
export function absolutePath(
  text: string,
  file: string | undefined,
  cwd: string,
  env: Environment,
): string {
  const fromUrl = /^file:\/\//i.test(text) ? pathOfUrl(text) : undefined;
  if (fromUrl !== undefined) return fromUrl;
  if (/^~(?:[/\\]|$)/.test(text))
    return resolve(cwd, homeDirectory(env) ?? "~", `.${text.slice(1)}`);
  return resolve(cwd, file === undefined || isDescriptor(file) ? "" : dirname(file), text);
}
