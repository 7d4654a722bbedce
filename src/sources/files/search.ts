// Finds the .env and the config file. The code that reads them loads only if there is one.

import { NOTHING, type Origin, warning } from "../../diagnostics/diagnostic.js";
import { listed, printable } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compile.js";
import { type Findings, placeOf, type Setting } from "../setting.js";

// An import of these would wrap each in a module, which takes longer than all of our own work.
const fs = process.getBuiltinModule("node:fs");
const paths = process.getBuiltinModule("node:path");

const EXTENSIONS = ["json", "yaml", "yml", "js", "cjs", "mjs", "ts"];

export interface FileOptions {
  cwd?: string | undefined;
  configFile?: string | false | undefined;
  envFile?: string | false | undefined;
}

interface Folder {
  path: string;
  /** One listing costs less than asking for each name. Nothing if it may not be listed. */
  names: string[] | undefined;
}

function folderAt(path: string): Folder {
  try {
    return { path, names: fs.readdirSync(path) };
  } catch {
    return { path, names: undefined };
  }
}

function has({ path, names }: Folder, name: string): boolean {
  return names?.includes(name) ?? fs.existsSync(paths.join(path, name));
}

/** `cwd` and its parents up to the project's root. Outside a project, parents are strangers'. */
function searchedFolders(cwd: string): Folder[] {
  const folders = [cwd];
  for (let path = cwd; ; folders.push(path)) {
    const mark = path + paths.sep;
    if (fs.existsSync(`${mark}package.json`) || fs.existsSync(`${mark}.git`))
      return folders.map(folderAt);
    path = paths.dirname(path);
    if (path === folders.at(-1)) return [folderAt(cwd)];
  }
}

/** A link that leads nowhere counts as a file, so that it gets a message. */
function isFile(path: string): boolean {
  try {
    const entry = fs.lstatSync(path, { throwIfNoEntry: false });
    if (!entry?.isSymbolicLink()) return entry?.isFile() ?? false;
    return !fs.existsSync(path) || fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

function hasFile(folder: Folder, name: string): boolean {
  return has(folder, name) && isFile(folder.path + paths.sep + name);
}

function hasKey(folder: Folder, key: string): boolean {
  let text = "";
  try {
    text = fs.readFileSync(`${folder.path}${paths.sep}package.json`, "utf8");
    return (text.includes(key) || text.includes("\0")) && Object.hasOwn(JSON.parse(text), key);
  } catch {
    // It has another encoding or a mistake, which the reader can tell apart.
    return text.replaceAll("\0", "").includes(`"${key}"`);
  }
}

function findConfigFile(
  name: string,
  folders: readonly Folder[],
  found: Findings,
): string | undefined {
  const names = [
    `.${name}rc`,
    ...EXTENSIONS.map((extension) => `.${name}rc.${extension}`),
    ...EXTENSIONS.map((extension) => `${name}.config.${extension}`),
    "package.json",
  ];
  for (const folder of folders) {
    const [first, ...others] = names.filter((each) =>
      each === "package.json" ? has(folder, each) && hasKey(folder, name) : hasFile(folder, each),
    );
    if (first === undefined) continue;
    const file = paths.join(folder.path, first);
    if (others.length > 0) {
      const message = `${printable(file)}: this config file is read, and ${listed(others, "and")} beside it ${others[1] ? "are" : "is"} not`;
      const origin: Origin = { source: "config-file", file, overrode: NOTHING };
      const hint = "Merge them into one file.";
      found.diagnostics.push({ ...warning("several-config-files", message, hint), origin });
    }
    return file;
  }
  return undefined;
}

/** The winning setting of the table's own config-file parameter. */
function namingSetting({ source }: CompiledTable, { settings }: Findings): Setting | undefined {
  if (source.configParameter === undefined) return undefined;
  const own = settings.filter(({ row }) => row.name === source.configParameter);
  return own.findLast(({ origin }) => origin.source === own[0]!.origin.source);
}

/** The config file that the user, the program or the table names, from the most to the least direct. */
function namedConfigFile(
  table: CompiledTable,
  option: string | false | undefined,
  cwd: string,
  found: Findings,
): string | false | undefined {
  const setting = namingSetting(table, found);
  const spec = table.byName.get(table.source.configParameter ?? "")?.spec;
  if (!setting) {
    const fallback = spec?.default as string | undefined;
    return option ?? (fallback && isFile(paths.resolve(cwd, fallback)) ? fallback : undefined);
  }
  const { row, origin, fault } = setting;
  if (option === false) {
    const message = `${placeOf(row, origin)}: not read, since config files are turned off`;
    found.diagnostics.push({ ...warning("unread-file", message), parameter: row.name, origin });
    return false;
  }
  if (option !== undefined && origin.source !== "argv") return option;
  return (!fault && (setting.text ?? (spec?.implicit as string | undefined))) || false;
}

/** Adds the settings of both files to those of the higher sources. */
export async function addFiles(
  table: CompiledTable,
  options: FileOptions,
  found: Findings,
  siblings: readonly CompiledTable[],
): Promise<void> {
  const cwd = paths.resolve(options.cwd ?? "");
  const folders =
    options.envFile === false && options.configFile === false ? [] : searchedFolders(cwd);
  const holder =
    table.variables.size > 0 ? folders.find((each) => hasFile(each, ".env")) : undefined;
  const envFile = options.envFile ?? (holder && paths.join(holder.path, ".env"));
  if (typeof envFile === "string") {
    const { readEnvFile } = await import("./readers.js");
    await readEnvFile(table, paths.resolve(cwd, envFile), found);
  }
  const configFile =
    namedConfigFile(table, options.configFile, cwd, found) ??
    findConfigFile(table.source.name, folders, found);
  if (typeof configFile === "string") {
    const { readConfigFile } = await import("./readers.js");
    await readConfigFile(
      table,
      paths.resolve(cwd, configFile),
      found,
      configFile === options.configFile ? siblings : [],
    );
  }
}
