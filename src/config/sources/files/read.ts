import { dirname, join, resolve } from "../../../system/builtins.js";
import type { Steps } from "../../../system/steps.js";
import type { Origin } from "../../diagnostics/diagnostic.js";
import { NO_ORIGINS } from "../../diagnostics/diagnostic.js";
import { errorProblem, warningProblem } from "../../diagnostics/problem.js";
import type { CompiledTable } from "../../table/compiled.js";
import { isString } from "../../values/data.js";
import { absolutePath } from "../absolute-path.js";
import { variableLayers } from "../argv/embedded-args.js";
import { selectionsOf } from "../selection.js";
import type { Setting } from "../setting.js";
import { type Layer, problemLayer } from "../setting.js";
import type { FileContext, FileLayers, LoadedFile, SearchResult } from "./context.js";
import { hasFile, isFile, type SearchPath, searchPath } from "./directories.js";
import { loadReaders } from "./load-readers.js";
import { configFileLayers } from "./names.js";
import { findConfigFile } from "./search.js";

/**
 * The flag of the `configParameter`, then the option `configFile`, then that parameter's variable or
 * default. Undefined leaves it to the search.
 */
function namedConfigFiles(
  { configParam: param }: CompiledTable,
  { configFile, cwd, env }: FileContext,
  higher: readonly Layer[],
): SearchResult | undefined {
  const selections = selectionsOf(param, higher);
  if (configFile === false) {
    const problems = selections
      .slice(-1)
      .filter(({ name }) => name)
      .map(({ setting: { param, origin } }) => {
        // A variable may be meant for the runs that do read config files.
        const problem = origin.source === "argv" ? errorProblem : warningProblem;
        return {
          ...problem("unread-file", "config files are disabled here", "Remove it."),
          param,
          origin,
        };
      });
    return { files: [], problems };
  }
  const isFlag = selections.some(({ setting }) => setting.origin.source === "argv");
  if (configFile !== undefined && !isFlag)
    return { files: [configFile].flat().map((file) => ({ file })), problems: [] };
  const named = selections.flatMap(({ name, setting: { param, origin } }) => {
    if (!name) return [];
    const file = absolutePath(name, param.type.kind === "path" ? origin.file : undefined, cwd, env);
    // A .env file that names it was itself found by the search.
    return { file, foundIn: origin.file && dirname(origin.file) };
  });
  if (selections.length > 0) return { files: named.reverse(), problems: [] };
  const defaults = [param?.spec.default]
    .flat()
    .flatMap((name) => (isString(name) ? absolutePath(name, undefined, cwd, env) : []))
    .filter(isFile)
    .map((file) => ({ file, foundIn: dirname(file) }));
  return defaults.length > 0 ? { files: defaults.reverse(), problems: [] } : undefined;
}

/** The option `profile` also sets the `profileParameter`, so that the config names what applies. */
function profileLayer(
  { profileParam: param }: CompiledTable,
  { profile = [] }: FileContext,
): Layer {
  if (!param) return problemLayer();
  const names = [profile].flat().filter(Boolean);
  const settings = (param.list ? names : names.slice(-1)).map((text, index): Setting => {
    const origin: Origin = { source: "argv", key: "profile", text, overrode: NO_ORIGINS };
    return { kind: "item", param, origin, node: { value: text }, key: String(index) };
  });
  return { settings, problems: [] };
}

const NO_SEARCH: SearchPath = { searched: [], outside: [] };

function envFilesOf(
  table: CompiledTable,
  { envFile, cwd }: FileContext,
  path: SearchPath,
): string[] {
  if (envFile !== undefined)
    return envFile === false ? [] : [envFile].flat().map((file) => resolve(cwd, file));
  const { expand, functionArgument } = table.definition.files ?? {};
  if (table.variables.size === 0 && expand !== "all" && !functionArgument) return [];
  return (table.definition.files?.env ?? [".env"]).flatMap((name) => {
    const parent = path.searched.find((dir) => hasFile(dir, name));
    return parent ? join(parent.path, name) : [];
  });
}

/** Returns all layers, starting with `above`. The higher ones can select a config file or profile. */
export function* readFiles(
  table: CompiledTable,
  context: FileContext,
  above: readonly Layer[],
  variables: Layer,
): Steps<FileLayers> {
  const found = yield* readLayers(table, context, above, variables);
  return {
    ...found,
    layers: found.layers.toSpliced(above.length, 0, profileLayer(table, context)),
  };
}

function* readLayers(
  table: CompiledTable,
  context: FileContext,
  above: readonly Layer[],
  variables: Layer,
): Steps<FileLayers> {
  const { definition } = table;
  const { configFile, envFile } = context;
  const isOff = envFile === false && configFile === false;
  const path = isOff ? NO_SEARCH : searchPath(context.cwd, definition.files?.search);
  const envFiles = [...new Set(envFilesOf(table, context, path))];
  const dotenv =
    envFiles.length > 0 ? loadReaders().readEnvFiles(table, envFiles, context) : undefined;
  const fromVariables = [variables, ...(dotenv?.layers ?? [])];
  const files: LoadedFile[] = [];
  for (const [index, layer] of fromVariables.entries()) {
    if (index > 0) files.push({ file: envFiles[index - 1]! });
    if (!table.hasSourceOptions || !layer.settings.some(({ param }) => param.fileFor)) continue;
    const read = loadReaders().readValueFiles(layer, context);
    fromVariables[index] = read;
    for (const { origin } of read.settings)
      if (origin.valueFile) files.push({ file: origin.valueFile });
  }
  const layers = [...above, ...variableLayers(table, fromVariables, context.keep)];
  const withoutConfig = {
    layers,
    files,
    variables: dotenv?.variables,
    profiles: [],
    chosen: [],
  };
  if (!table.readsConfigFiles) return withoutConfig;

  const isNamed = table.configParam || configFile !== undefined;
  const named = isNamed ? namedConfigFiles(table, context, layers) : undefined;
  // Named files replace the search for the first layer of `places`.
  const places = configFile === false ? [] : configFileLayers(definition);
  const searched = [...places.keys()]
    .slice(named ? 1 : 0)
    .map((layer) => findConfigFile(definition, places, layer, path));
  const results = named ? [named, ...searched] : searched;
  layers.push(problemLayer(...results.flatMap(({ problems }) => problems)));
  const found = results.flatMap((result) => result.files);
  const wantsProfile =
    context.profile || (table.profileParam && selectionsOf(table.profileParam, layers)[0]);
  if (found.length === 0 && !definition.files?.user && !wantsProfile) return withoutConfig;
  const configContext = { ...context, isOff: named?.files.length === 0 };
  const config = yield* loadReaders().readConfigFiles(
    table,
    found,
    configContext,
    layers,
    dotenv?.variables,
  );
  return {
    ...config,
    layers: [...layers, ...config.layers],
    files: [...files, ...config.files],
  };
}
