// Finds the .env and the config file.

import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve as resolvePath, sep } from "node:path";
import { type Diagnostic, NOTHING, type Origin, warning } from "../../diagnostics/diagnostic.js";
import { listed, printable } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compile.js";
import { absolutePath } from "../absolute-path.js";
import { readConfigFile } from "../config-file/read.js";
import { readEnvFile } from "../env-file/read.js";
import { type Environment, type Layer, messageLayer, placeOf, type Setting } from "../setting.js";

const EXTENSIONS = ["json", "yaml", "yml", "js", "cjs", "mjs", "ts"];

export interface FileOptions {
  env?: Environment | undefined;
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
    return { path, names: readdirSync(path) };
  } catch {
    return { path, names: undefined };
  }
}

function has({ path, names }: Folder, name: string): boolean {
  return names?.includes(name) ?? existsSync(join(path, name));
}

/** `cwd` and its parents up to the project's root. Outside a project, parents are strangers'. */
function searchedFolders(cwd: string): Folder[] {
  const folders = [cwd];
  for (let path = cwd; ; folders.push(path)) {
    const mark = path + sep;
    if (existsSync(`${mark}package.json`) || existsSync(`${mark}.git`))
      return folders.map(folderAt);
    path = dirname(path);
    if (path === folders.at(-1)) return [folderAt(cwd)];
  }
}

/** A link that leads nowhere counts as a file, so that it gets a message. */
function isFile(path: string): boolean {
  try {
    const entry = lstatSync(path, { throwIfNoEntry: false });
    if (!entry?.isSymbolicLink()) return entry?.isFile() ?? false;
    return !existsSync(path) || statSync(path).isFile();
  } catch {
    return false;
  }
}

function hasFile(folder: Folder, name: string): boolean {
  return has(folder, name) && isFile(folder.path + sep + name);
}

function hasKey(folder: Folder, key: string): boolean {
  let text = "";
  try {
    text = readFileSync(`${folder.path}${sep}package.json`, "utf8");
    return (text.includes(key) || text.includes("\0")) && Object.hasOwn(JSON.parse(text), key);
  } catch {
    // It has another encoding or a mistake, which the reader can tell apart.
    return text.replaceAll("\0", "").includes(`"${key}"`);
  }
}

/** The config file to read, if any, and what the user should know of that choice. */
interface Choice {
  file: string | false | undefined;
  warning?: Diagnostic;
}

function findConfigFile(name: string, folders: readonly Folder[]): Choice {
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
    const file = join(folder.path, first);
    if (others.length > 0) {
      const message = `${printable(file)}: this config file is read, and ${listed(others, "and")} beside it ${others[1] ? "are" : "is"} not`;
      const origin: Origin = { source: "config-file", file, overrode: NOTHING };
      const hint = "Merge them into one file.";
      return { file, warning: { ...warning("several-config-files", message, hint), origin } };
    }
    return { file };
  }
  return { file: undefined };
}

/** The winning setting of the table's own config-file parameter. */
function namingSetting({ source }: CompiledTable, layers: readonly Layer[]): Setting | undefined {
  const isNaming = ({ row }: Setting): boolean => row.name === source.configParameter;
  return layers.find(({ settings }) => settings.some(isNaming))?.settings.findLast(isNaming);
}

/** The config file that the user, the program or the table names, from the most to the least direct. */
function namedConfigFile(
  table: CompiledTable,
  option: string | false | undefined,
  cwd: string,
  env: Environment,
  higher: readonly Layer[],
): Choice {
  const setting = namingSetting(table, higher);
  const spec = table.byName.get(table.source.configParameter ?? "")?.spec;
  if (!setting) {
    const fallback = spec?.default;
    const exists = typeof fallback === "string" && isFile(resolvePath(cwd, fallback));
    return { file: option ?? (exists ? fallback : undefined) };
  }
  const { row, origin, fault } = setting;
  if (option === false) {
    const message = `${placeOf(row, origin)}: not read, since config files are turned off`;
    return {
      file: false,
      warning: { ...warning("unread-file", message), parameter: row.name, origin },
    };
  }
  if (option !== undefined && origin.source !== "argv") return { file: option };
  const name = setting.isNegation ? spec?.negated : (setting.text ?? spec?.implicit);
  if (fault || typeof name !== "string" || name === "") return { file: false };
  return { file: row.kind === "path" ? absolutePath(name, origin.file, cwd, env) : name };
}

/** The layers of the .env and the config file. One of the `higher` layers may name the latter. */
export async function readFiles(
  table: CompiledTable,
  options: FileOptions,
  higher: readonly Layer[],
  siblings: readonly CompiledTable[],
): Promise<Layer[]> {
  const layers: Layer[] = [];
  const cwd = resolvePath(options.cwd ?? "");
  const folders =
    options.envFile === false && options.configFile === false ? [] : searchedFolders(cwd);
  const holder =
    table.variables.size > 0 ? folders.find((each) => hasFile(each, ".env")) : undefined;
  const envFile = options.envFile ?? (holder && join(holder.path, ".env"));
  if (typeof envFile === "string") layers.push(readEnvFile(table, resolvePath(cwd, envFile)));

  const named = namedConfigFile(table, options.configFile, cwd, options.env ?? process.env, [
    ...higher,
    ...layers,
  ]);
  const { file, warning } =
    named.file === undefined ? findConfigFile(table.source.name, folders) : named;
  if (warning) layers.push(messageLayer(warning));
  if (typeof file === "string") {
    const sharers = file === options.configFile ? siblings : [];
    layers.push(await readConfigFile(table, resolvePath(cwd, file), sharers));
  }
  return layers;
}
