import { warning } from "../../diagnostics/diagnostic.js";
import { join, resolve } from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import { absolutePath } from "../absolute-path.js";
import { variableLayers } from "../argv/embedded-args.js";
import { atSetting, settingLabel } from "../origin.js";
import { diagnosticLayer, type Layer, winningSetting } from "../setting.js";
import type { FileContext, FileLayers, LoadedFile, SearchResult } from "./context.js";
import { hasFile, isFile, readDirectory, type SearchPath, searchPath } from "./directories.js";
import { loadReaders } from "./load-readers.js";
import { configFileLayers } from "./names.js";
import { findConfigFile } from "./search.js";

/**
 * For a table with a `configParameter`: its flag, then `configFile`, then its variable or default.
 */
function namedConfigFile(
  table: CompiledTable,
  { configFile, cwd, env }: FileContext,
  higher: readonly Layer[],
): SearchResult {
  const setting = winningSetting(higher, table.definition.configParameter);
  const spec = table.byName.get(table.definition.configParameter ?? "")?.spec;
  const result = (file: SearchResult["file"]): SearchResult => ({ file, warnings: [] });
  if (!setting) {
    const fallback = spec?.default;
    const file =
      typeof fallback === "string" ? absolutePath(fallback, undefined, cwd, env) : undefined;
    return result(configFile ?? (file && isFile(file) ? file : undefined));
  }
  const { param, origin, error: problem } = setting;
  if (configFile === false) {
    const message = `${settingLabel(param, origin)}: ignored because config files are disabled`;
    const unread = atSetting(param, origin, warning("unread-file", message));
    return { file: false, warnings: [unread] };
  }
  if (configFile !== undefined && origin.source !== "argv") return result(configFile);
  const name = setting.isNegation
    ? spec?.negated
    : setting.text === undefined
      ? spec?.implicit
      : setting.text;
  if (problem || typeof name !== "string" || name === "") return result(false);
  return result(absolutePath(name, param.type.isPath ? origin.file : undefined, cwd, env));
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

/** Finds one config file per layer of `places`. An explicit file replaces the first layer. */
function configFilesOf(
  table: CompiledTable,
  context: FileContext,
  higher: readonly Layer[],
  path: SearchPath,
): SearchResult[] {
  const { definition } = table;
  const named: SearchResult = definition.configParameter
    ? namedConfigFile(table, context, higher)
    : { file: context.configFile, warnings: [] };
  if (context.configFile === false) return [named];
  const places = configFileLayers(definition);
  return Array.from({ length: places.length || 1 }, (_, layer) =>
    layer === 0 && named.file !== undefined
      ? named
      : findConfigFile(definition, places, layer, path),
  );
}

/**
 * Returns all layers, starting with `line`. The higher ones can select a config file or profile.
 */
export function* readFiles(
  table: CompiledTable,
  context: FileContext,
  line: Layer,
  variables: Layer,
): Steps<FileLayers> {
  const { definition } = table;
  const { configFile, envFile } = context;
  const isOff = envFile === false && configFile === false;
  const path = isOff ? NO_SEARCH : searchPath(context.cwd, definition.files?.search);
  const envFiles = [...new Set(envFilesOf(table, context, path))];
  const dotenv =
    envFiles.length > 0 ? loadReaders().readEnvFiles(table, envFiles, context) : undefined;
  const envTexts = dotenv?.texts;
  const ofVariables = [variables, ...(dotenv?.layers ?? [])];
  const files: LoadedFile[] = [];
  for (const [index, layer] of ofVariables.entries()) {
    if (index > 0) files.push({ file: envFiles[index - 1]! });
    if (!table.hasSourceOptions || !layer.settings.some(({ param }) => param.fileFor)) continue;
    const read = loadReaders().readValueFiles(layer, context);
    ofVariables[index] = read;
    for (const { origin } of read.settings)
      if (origin.valueFile) files.push({ file: origin.valueFile });
  }
  const layers = [line, ...variableLayers(table, ofVariables, context.keep)];
  const withoutConfig = {
    layers,
    files,
    envTexts,
    variables: dotenv?.expansion,
    profiles: [],
    chosen: [],
  };
  const foundNone = envFile === undefined && envFiles.length === 0;
  const outside = foundNone
    ? envFilesOf(table, context, { ...path, searched: path.outside.map(readDirectory) })
    : [];
  if (outside.length > 0)
    layers.push(loadReaders().unreadEnvFiles(table, outside, path.searched.at(-1)!.path));
  if (!table.readsConfigFiles) return withoutConfig;

  const results = configFilesOf(table, context, layers, path);
  layers.push(diagnosticLayer(...results.flatMap(({ warnings }) => warnings)));
  const found = results.map(({ file }) => file);
  const wantsProfile = context.profile || winningSetting(layers, definition.profileParameter);
  if (!found.some((file) => typeof file === "string") && !definition.files?.user && !wantsProfile)
    return withoutConfig;
  const config = yield* loadReaders().readConfigFiles(
    table,
    found,
    context,
    layers,
    dotenv?.expansion,
  );
  return {
    ...config,
    envTexts,
    layers: [...layers, ...config.layers],
    files: [...files, ...config.files],
  };
}
