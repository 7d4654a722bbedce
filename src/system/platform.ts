import { homedir, isAbsolute, join } from "./builtins.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export const isWindows: boolean = process.platform === "win32";
const isMac: boolean = process.platform === "darwin";

/** A container may run as a user who has none. */
export function homeDirectory({ HOME }: Environment): string | undefined {
  try {
    return HOME || homedir() || undefined;
  } catch {
    return undefined;
  }
}

/** The directories for a user's config files, ordered by priority. */
export function configDirectories(env: Environment): string[] {
  const { XDG_CONFIG_HOME, APPDATA } = env;
  // The XDG specification says to ignore a relative path.
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return [XDG_CONFIG_HOME];
  const home = homeDirectory(env);
  if (!home) return [];
  const dirs = [join(home, ".config")];
  if (isWindows) dirs.unshift(APPDATA || join(home, "AppData", "Roaming"));
  if (isMac) dirs.push(join(home, "Library", "Application Support"));
  return dirs;
}

/** Normalizes a file or variable name for comparison. Windows ignores case. */
export function nameKey(name: string): string {
  return isWindows ? name.toUpperCase() : name;
}

export function withSlashes(path: string): string {
  return isWindows ? path.replaceAll("\\", "/") : path;
}

/** Normalizes a path for comparison. By default, macOS file systems ignore case too. */
export function fileKey(path: string): string {
  return isWindows || isMac ? withSlashes(path).toUpperCase() : path;
}

/** Unlike `process.env`, a copy of it is case-sensitive on Windows. */
export function getVariable(env: Environment, name: string): string | undefined {
  if (!isWindows) return env[name];
  return env[Object.keys(env).find((each) => nameKey(each) === nameKey(name)) ?? name];
}

/** Git Bash sets MSYSTEM. Other Windows shells do not treat single quotes as a POSIX shell does. */
export function hasPosixShell(): boolean {
  return !isWindows || process.env.MSYSTEM !== undefined;
}

/** Whether the name is a device, such as /dev/null, and not a regular file. */
export function isDevice(name: string): boolean {
  return isWindows
    ? /^\\\\\.\\|(?:^|[/\\:])(?:nul|con|conout\$|aux|prn|com[1-9]|lpt[1-9]):?$/i.test(name)
    : /^\/(dev\/(null|tty|std|fd\/)|proc\/)/.test(name);
}
