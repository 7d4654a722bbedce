// Decides which files a table reads, and gives their layers.

import { warning } from "../../diagnostics/diagnostic.js";
import { join, resolve } from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import { absolutePath } from "../absolute-path.js";
import { withHeldLine } from "../argv/embedded-args.js";
import { type Layer, messageLayer, placeOf, winningSetting } from "../setting.js";
import { folderAt, hasFile, isFile, type SearchPath, searchPath } from "./directories.js";
import { readers } from "./load-readers.js";
import { findConfigFile } from "./search.js";
import type { Choice, FileFindings, FileRequest } from "./types.js";

/** For a table with a `configParameter`. The more direct naming wins. */
export function namedConfigFile(
  table: CompiledTable,
  { configFile, cwd, env }: FileRequest,
  higher: readonly Layer[],
): Choice {
  const setting = winningSetting(higher, table.source.configParameter);
  const spec = table.byName.get(table.source.configParameter ?? "")?.spec;
  const choice = (file: Choice["file"]): Choice => ({ file, warnings: [] });
  if (!setting) {
    const fallback = spec?.default;
    const file =
      typeof fallback === "string" ? absolutePath(fallback, undefined, cwd, env) : undefined;
    return choice(configFile ?? (file && isFile(file) ? file : undefined));
  }
  const { row, origin, fault } = setting;
  if (configFile === false) {
    const message = `${placeOf(row, origin)}: not read, since config files are turned off`;
    const unread = { ...warning("unread-file", message), parameter: row.name, origin };
    return { file: false, warnings: [unread] };
  }
  if (configFile !== undefined && origin.source !== "argv") return choice(configFile);
  const name = setting.isNegation ? spec?.negated : (setting.text ?? spec?.implicit);
  if (fault || typeof name !== "string" || name === "") return choice(false);
  return choice(absolutePath(name, row.kind === "path" ? origin.file : undefined, cwd, env));
}

const NO_SEARCH: SearchPath = { searched: [], beyond: [] };

function envFilesOf(
  table: CompiledTable,
  { envFile, cwd }: FileRequest,
  path: SearchPath,
): string[] {
  if (envFile !== undefined)
    return envFile === false ? [] : [envFile].flat().map((file) => resolve(cwd, file));
  if (table.variables.size === 0) return [];
  return (table.source.files?.env ?? [".env"]).flatMap((name) => {
    const holder = path.searched.find((folder) => hasFile(folder, name));
    return holder ? join(holder.path, name) : [];
  });
}

/** The config file of each layer of the table's places. A named one replaces the first. */
function configFilesOf(
  table: CompiledTable,
  request: FileRequest,
  higher: readonly Layer[],
  path: SearchPath,
): Choice[] {
  const { source } = table;
  const named: Choice = source.configParameter
    ? namedConfigFile(table, request, higher)
    : { file: request.configFile, warnings: [] };
  if (request.configFile === false) return [named];
  return Array.from({ length: source.files?.places?.length || 1 }, (_, layer) =>
    layer === 0 && named.file !== undefined ? named : findConfigFile(source, layer, path),
  );
}

/** All layers, from `line` down. Those above a config file may name it, or its profile. */
export function* readFiles(
  table: CompiledTable,
  request: FileRequest,
  line: Layer,
  variables: Layer,
): Steps<FileFindings> {
  const { source } = table;
  const { configFile, envFile } = request;
  const isOff = envFile === false && configFile === false;
  const path = isOff ? NO_SEARCH : searchPath(request.cwd, source.files?.search);
  const envFiles = [...new Set(envFilesOf(table, request, path))];
  const ofEnvFiles =
    envFiles.length > 0 ? (yield* readers()).readEnvFiles(table, envFiles, request) : [];
  const layers = [line, ...withHeldLine(table, [variables, ...ofEnvFiles], request.keep)];
  const files = envFiles.map((file) => ({ file }));
  const isMissed = envFile === undefined && envFiles.length === 0;
  const beyond = isMissed
    ? envFilesOf(table, request, { ...path, searched: path.beyond.map(folderAt) })
    : [];
  if (beyond.length > 0)
    layers.push((yield* readers()).unreadEnvFiles(table, beyond, path.searched.at(-1)!.path));

  const choices = configFilesOf(table, request, layers, path);
  layers.push(messageLayer(...choices.flatMap(({ warnings }) => warnings)));
  const found = choices.map(({ file }) => file);
  const wantsProfile = request.profile || winningSetting(layers, source.profileParameter);
  if (!found.some((file) => typeof file === "string") && !source.files?.user && !wantsProfile)
    return { layers, files, profiles: [], chosen: [] };
  const config = yield* (yield* readers()).readConfigFiles(table, found, request, layers);
  return { ...config, layers: [...layers, ...config.layers], files: [...files, ...config.files] };
}
