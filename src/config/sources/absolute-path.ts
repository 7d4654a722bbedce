import { dirname, resolve } from "../../system/builtins.js";
import { type Environment, homeDirectory } from "../../system/platform.js";
import { pathOfUrl } from "../values/string.js";

/** Whether the path names a file descriptor of this process, such as /dev/stdin or <(…). */
export function isDescriptor(path: string): boolean {
  return /^\/(?:dev|proc\/\w+)\/(?:stdin$|fd\/)/.test(path);
}

/** A path from a file is relative to that file. A pipe has no directory, so `cwd` is used. */
export function absolutePath(
  text: string,
  file: string | undefined,
  cwd: string,
  env: Environment,
): string {
  const fromUrl = pathOfUrl(text);
  if (fromUrl !== undefined) return fromUrl;
  if (/^~(?:[/\\]|$)/.test(text))
    return resolve(cwd, homeDirectory(env) ?? "~", `.${text.slice(1)}`);
  return resolve(cwd, file === undefined || isDescriptor(file) ? "" : dirname(file), text);
}
