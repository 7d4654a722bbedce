import type { Environment } from "../../../system/platform.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Expanded, Layer, SourceProblem } from "../setting.js";

/** The contents of pipes by path, because a pipe can only be read once. */
export type Pipes = Map<string, Uint8Array>;

export interface FileContext {
  env: Environment;
  cwd: string;
  configFile: string | readonly string[] | false | undefined;
  envFile: string | readonly string[] | false | undefined;
  profile: string | readonly string[] | undefined;
  /** Unknown arguments go to `rest` without a diagnostic. */
  keep: boolean;
  /** Other tables on the same command line. They share an explicit config file and `profile`. */
  siblings: readonly CompiledTable[];
  pipes: Pipes;
  /** The config files that were loaded, by path. Its values are those of `config-file/document.ts`. */
  documents: Map<string, unknown>;
}

export interface LoadedFile {
  file: string;
  extendedBy?: string | undefined;
  isUserConfig?: boolean;
  /** The directory in which the search found it, or the file that led to it. */
  foundIn?: string | undefined;
}

/** Layers and files are ordered by priority. */
export interface FileLayers {
  layers: readonly Layer[];
  files: LoadedFile[];
  /** Gives the value of a variable as the files saw it, if any were read. */
  variables?: { ofVariable(name: string): Expanded } | undefined;
  profiles: string[];
  /** The selected profiles. Later ones override earlier ones. */
  chosen: string[];
}

/** What the sources gave. `parse` has only the layers. */
export type Sources = Pick<FileLayers, "layers"> & Partial<FileLayers>;

/** The config files to read, highest priority first, and the problems of those that are not. */
export interface SearchResult {
  files: readonly LoadedFile[];
  problems: SourceProblem[];
}
