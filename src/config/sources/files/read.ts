import { dirname, join, resolve } from "../../../system/builtins.js";
import type { Steps } from "../../../system/steps.js";
import { errorProblem, warningProblem } from "../../diagnostics/problem.js";
import type { CompiledTable } from "../../table/compiled.js";
import { absolutePath } from "../absolute-path.js";
import { isFlag, select, selectProfiles } from "../selection.js";
import { type Layer, problemLayer } from "../setting.js";
import { type Assignments, variableLayers } from "../variable-layers.js";
import type { FileContext, FileLayers, LoadedFile, SearchResult } from "./context.js";
import { hasFile, isFile, type SearchPath, searchPath } from "./directories.js";
import { loadReaders } from "./load-readers.js";
import { configFileLayers, isFixed } from "./names.js";
import { findConfigFile } from "./search.js";

/** The config files that are named, highest priority first. Undefined leaves it to the search. */
function namedConfigFiles(
  { configParam }: CompiledTable,
  { configFile, cwd, env }: FileContext,
  higher: readonly Layer[],
): SearchResult | undefined {
  // In the option, unlike on the command line, the first file has priority.
  const option = configFile ? [configFile].flat().reverse() : undefined;
  const selections = select(configParam, option, higher).reverse();
  if (configFile === false) {
    const { name, by } = selections[0] ?? {};
    if (!name || typeof by !== "object") return { files: [], problems: [] };
    // A variable may be meant for the runs that do read config files.
    const severe = isFlag(by) ? errorProblem : warningProblem;
    const problem = severe("unread-file", "config files are disabled here", "Remove it.");
    return { files: [], problems: [{ ...problem, param: by.param, origin: by.origin }] };
  }
  const files = selections.flatMap(({ name, by }): LoadedFile | [] => {
    if (!name) return [];
    if (by === "option") return { file: name };
    const from = by === "default" ? undefined : by.origin.file;
    const file = absolutePath(name, configParam?.type.kind === "path" ? from : undefined, cwd, env);
    if (by === "default") return isFile(file) ? { file, foundIn: dirname(file) } : [];
    // A .env file that names it was itself found by the search.
    return { file, foundIn: from && dirname(from) };
  });
  const isNamed = files.length > 0 || selections.some(({ by }) => by !== "default");
  return isNamed ? { files, problems: [] } : undefined;
}

const NO_SEARCH: SearchPath = { searched: [], outside: [] };

function envFilesOf(
  table: CompiledTable,
  { envFile, cwd, env }: FileContext,
  path: SearchPath,
): string[] {
  if (envFile !== undefined)
    return envFile === false ? [] : [envFile].flat().map((file) => resolve(cwd, file));
  const { expand, functionArgument } = table.definition.files ?? {};
  if (table.variables.size === 0 && expand !== "all" && !functionArgument) return [];
  return (table.definition.files?.env ?? [".env"]).flatMap((name) => {
    if (isFixed(name)) return [absolutePath(name, undefined, cwd, env)].filter(isFile);
    const parent = path.searched.find((dir) => hasFile(dir, name));
    return parent ? join(parent.path, name) : [];
  });
}

/** Returns the layers below `above`. The higher ones can select a config file or a profile. */
export function* readFiles(
  table: CompiledTable,
  context: FileContext,
  above: readonly Layer[],
  environment: Assignments,
): Steps<FileLayers> {
  const { definition } = table;
  const { configFile, envFile } = context;
  const isOff = envFile === false && configFile === false;
  const path = isOff ? NO_SEARCH : searchPath(context.cwd, definition.files?.search);
  const envFiles = [...new Set(envFilesOf(table, context, path))];
  const dotenv =
    envFiles.length > 0 ? loadReaders().readEnvFiles(table, envFiles, context) : undefined;
  const layers = variableLayers(
    table,
    [environment, ...(dotenv?.sources ?? [])],
    context.keep,
    (assignment) => loadReaders().withFileText(assignment, context),
  );
  const valueFiles = (from?: string): string[] =>
    layers.flatMap(({ settings }) =>
      settings.flatMap(({ origin }) => (origin.file === from && origin.valueFile) || []),
    );
  const files = [...valueFiles(), ...envFiles.flatMap((file) => [file, ...valueFiles(file)])].map(
    (file): LoadedFile => ({ file }),
  );
  const higher = [...above, ...layers];
  const withoutConfig = {
    layers,
    files,
    variables: dotenv?.variables,
    profiles: [],
    chosen: [],
  };
  if (!table.readsConfigFiles) return withoutConfig;

  const isNamed = table.configParam || configFile !== undefined;
  const named = isNamed ? namedConfigFiles(table, context, higher) : undefined;
  // Named files replace the search for the first layer of `places`.
  const places = configFile === false ? [] : configFileLayers(definition);
  const searched = [...places.keys()]
    .slice(named ? 1 : 0)
    .map((layer) => findConfigFile(definition, places, layer, path, context));
  const results = named ? [named, ...searched] : searched;
  layers.push(problemLayer(...results.flatMap(({ problems }) => problems)));
  const found = results.flatMap((result) => result.files);
  const wantsProfile =
    (context.profile || table.profileParam) &&
    selectProfiles(table, context, higher).some(({ by }) => by !== "default");
  if (found.length === 0 && !definition.files?.user && !wantsProfile) return withoutConfig;
  const configContext = { ...context, isOff: named?.files.length === 0 };
  const config = yield* loadReaders().readConfigFiles(
    table,
    found,
    configContext,
    higher,
    dotenv?.variables,
  );
  return {
    ...config,
    layers: [...layers, ...config.layers],
    files: [...files, ...config.files],
  };
}
