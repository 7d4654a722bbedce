// Decides which files a table reads, and gives their layers.

import { join, resolve } from "../../system/builtins.js";
import type { CompiledTable } from "../../table/compiled.js";
import { type Layer, messageLayer, winningSetting } from "../setting.js";
import { folderAt, hasFile, type SearchPath, searchPath } from "./folders.js";
import { namedConfigFile } from "./named.js";
import type { Choice, FileFindings, FileRequest } from "./request.js";
import { findConfigFile } from "./search.js";

/** A third of the engine, which a run without files does not need. */
const readers = () => import(/* webpackMode: "eager" */ "../readers.js");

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

/** One of the `higher` layers may name the config file, or the profile. */
export async function readFiles(
  table: CompiledTable,
  request: FileRequest,
  higher: readonly Layer[],
): Promise<FileFindings> {
  const { source } = table;
  const { configFile, envFile } = request;
  const isOff = envFile === false && configFile === false;
  const path = isOff ? NO_SEARCH : searchPath(request.cwd, source.files?.search);
  const envFiles = [...new Set(envFilesOf(table, request, path))];
  const layers =
    envFiles.length > 0 ? (await readers()).readEnvFiles(table, envFiles, request) : [];
  const files = envFiles.map((file) => ({ file }));
  const isMissed = envFile === undefined && envFiles.length === 0;
  const beyond = isMissed
    ? envFilesOf(table, request, { ...path, searched: path.beyond.map(folderAt) })
    : [];
  if (beyond.length > 0)
    layers.push((await readers()).unreadEnvFiles(table, beyond, path.searched.at(-1)!.path));

  const above = [...higher, ...layers];
  const named: Choice = source.configParameter
    ? namedConfigFile(table, request, above)
    : { file: configFile, warnings: [] };
  const { file, warnings } = named.file === undefined ? findConfigFile(source, path) : named;
  if (warnings.length > 0) layers.push(messageLayer(...warnings));
  const wantsProfile = request.profile || winningSetting(above, source.profileParameter);
  if (typeof file !== "string" && !source.files?.user && !wantsProfile)
    return { layers, files, profiles: [] };
  const config = await (await readers()).readConfigFiles(table, file, request, above);
  return { ...config, layers: [...layers, ...config.layers], files: [...files, ...config.files] };
}
