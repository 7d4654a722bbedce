// Decides which files a table reads, and gives their layers.

import { join, resolve } from "node:path";
import type { CompiledTable } from "../../table/compile.js";
import { readConfigFiles } from "../config-file/read.js";
import { readEnvFiles } from "../env-file/read.js";
import { type Environment, type Layer, messageLayer, winningSetting } from "../setting.js";
import { hasFile, type SearchPath, searchPath } from "./folders.js";
import { namedConfigFile } from "./named.js";
import type { Pipes } from "./read-bytes.js";
import { type Choice, findConfigFile } from "./search.js";

export interface FileRequest {
  env: Environment;
  /** An absolute path. */
  cwd: string;
  configFile: string | false | undefined;
  envFile: string | readonly string[] | false | undefined;
  profile: string | undefined;
  /** Other tables of the same command line. They share a named config file, and `profile`. */
  siblings: readonly CompiledTable[];
  pipes: Pipes;
}

export interface FileRead {
  file: string;
  /** The config file that led to this one. */
  extendedBy?: string | undefined;
  isUsers?: boolean;
}

/** What the files gave. Layers and files go from the highest to the lowest. */
export interface FileFindings {
  layers: Layer[];
  files: FileRead[];
  /** The names of all profiles in the files. */
  profiles: string[];
  /** The one of them that holds. */
  profile?: string | undefined;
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
  const layers = envFiles.length > 0 ? readEnvFiles(table, envFiles, request) : [];
  const files = envFiles.map((file) => ({ file }));

  const above = [...higher, ...layers];
  const named: Choice = source.configParameter
    ? namedConfigFile(table, request, above)
    : { file: configFile, warnings: [] };
  const { file, warnings } = named.file === undefined ? findConfigFile(source, path) : named;
  if (warnings.length > 0) layers.push(messageLayer(...warnings));
  const wantsProfile = request.profile || winningSetting(above, source.profileParameter);
  if (typeof file !== "string" && !source.files?.user && !wantsProfile)
    return { layers, files, profiles: [] };
  const config = await readConfigFiles(table, file, request, above);
  return { ...config, layers: [...layers, ...config.layers], files: [...files, ...config.files] };
}
