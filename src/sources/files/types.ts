// What the readers of files are asked, and what they answer.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Environment } from "../../system/platform.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Layer } from "../setting.js";
import type { Pipes } from "./read-bytes.js";

export interface FileContext {
  env: Environment;
  /** An absolute path. */
  cwd: string;
  configFile: string | false | undefined;
  envFile: string | readonly string[] | false | undefined;
  profile: string | readonly string[] | undefined;
  /** Arguments that are not the table's are passed on without a message. */
  keep: boolean;
  /** Other tables of the same command line. They share a named config file, and `profile`. */
  siblings: readonly CompiledTable[];
  pipes: Pipes;
}

export interface LoadedFile {
  file: string;
  /** The config file that led to this one. */
  extendedBy?: string | undefined;
  isUserConfig?: boolean;
}

/** What the files gave. Layers and files go from the highest to the lowest. */
export interface FileLayers {
  layers: Layer[];
  files: LoadedFile[];
  /** The names of all profiles in the files. */
  profiles: string[];
  /** Those of them that hold. A later one beats an earlier one. */
  chosen: string[];
}

/** The config file to read, if any, and what the user should know of that choice. */
export interface SearchResult {
  file: string | false | undefined;
  warnings: Diagnostic[];
}
