// What differs between systems in names and places.

import { homedir, isAbsolute, join } from "./builtins.js";

type Variables = Readonly<Record<string, string | undefined>>;

export const isWindows: boolean = process.platform === "win32";
export const isMac: boolean = process.platform === "darwin";

/** Where a user's programs keep their settings, the first place first. */
export function configFolders({ XDG_CONFIG_HOME, APPDATA, HOME }: Variables): string[] {
  // The XDG specification says to ignore a relative path.
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return [XDG_CONFIG_HOME];
  const home = HOME || homedir();
  const folders = [join(home, ".config")];
  if (isWindows) folders.unshift(APPDATA || join(home, "AppData", "Roaming"));
  if (isMac) folders.push(join(home, "Library", "Application Support"));
  return folders;
}

export function cacheFolder({ XDG_CACHE_HOME, LOCALAPPDATA, HOME }: Variables): string {
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  const home = HOME || homedir();
  if (isWindows) return LOCALAPPDATA || join(home, "AppData", "Local");
  return isMac ? join(home, "Library", "Caches") : join(home, ".cache");
}

/** A name in the form by which the system tells files and variables apart. */
export function nameKey(name: string): string {
  return isWindows ? name.toUpperCase() : name;
}

export function withSlashes(path: string): string {
  return isWindows ? path.replaceAll("\\", "/") : path;
}
