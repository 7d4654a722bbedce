import { type Diagnostic, NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { quoted } from "../../diagnostics/text.js";
import { basename } from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import { type CompiledTable, commandName } from "../../table/compiled.js";
import { valueAt } from "../../table/nesting.js";
import { isRecord } from "../../values/data.js";
import { keepAllowed } from "../allowed.js";
import { readEmbeddedArgs } from "../argv/embedded-args.js";
import type { Expansion } from "../env-file/expand.js";
import type { FileContext, LoadedFile } from "../files/context.js";
import { FileError, SETTINGS_LIMITS, syntaxError } from "../files/file-error.js";
import { isManifest, loaderFor } from "../files/names.js";
import { containerLabel, problemAt } from "../origin.js";
import { diagnosticLayer, type Layer } from "../setting.js";
import { type Document, loadDocument } from "./document.js";
import { expandValue } from "./expand.js";
import { isCollectionKey, isParamKey, type Keys } from "./keys.js";
import { ignoredSelector, type Section, sectionLayers } from "./layer.js";
import { transformed } from "./transform.js";

/** One entry of `extends`. */
export interface Base {
  key: string;
  name: string;
  line: number | undefined;
  /** The key is also a parameter of another command, so its value may not be a file. */
  isShared?: boolean;
}

export type ConfigContext = FileContext & { expansion: Expansion };

export interface ConfigContent {
  plain: Layer;
  profiles: Map<string, Layer>;
  bases: Base[];
}

const OBJECT_HINT = 'Use "name": value in JSON, or name: value in YAML.';

function failAt(document: Document, path: readonly string[], cause: string, hint: string): never {
  throw syntaxError(cause, hint, document.locate([path])[0]?.line);
}

function basesIn(
  document: Document,
  outer: readonly string[],
  key: string,
  value: unknown,
): Base[] {
  if (value === undefined || value === null) return [];
  const names: unknown[] = Array.isArray(value) ? Array.from(value) : [value];
  const paths = names.map((_, index) => [...outer, key, String(index)]);
  const locations = document.locate(paths);
  return names.map((name, index) => {
    const line = locations[index]?.line;
    if (typeof name === "string" && name !== "") return { key, name, line };
    const cause = `${key} must be a path, a package name, or a list of them`;
    throw syntaxError(cause, `For example: "${key}": "./base.json"`, line);
  });
}

function isLine(value: unknown): value is string | string[] {
  return [value].flat().every((arg) => typeof arg === "string");
}

function profilesIn(
  document: Document,
  outer: readonly string[],
  value: unknown,
): [string, unknown][] {
  if (value === undefined || value === null) return [];
  const hint = 'For example: "profiles": { "ci": { "name": value } }';
  if (!isRecord(value))
    failAt(document, [...outer, "profiles"], "profiles must be an object of named profiles", hint);
  return Object.entries(value).map(([profile, settings]) => {
    const data = settings ?? {};
    if (isRecord(data) || isLine(data)) return [profile, data];
    const cause = `the profile ${quoted(profile)} must be an object, a string of arguments or a list of arguments`;
    const fix = Array.isArray(data) ? "Put each argument in quotes." : hint;
    return failAt(document, [...outer, "profiles", profile], cause, fix);
  });
}

/** The layer of a profile that consists of arguments. Each is expanded after they are split. */
function argumentsLayer(
  table: CompiledTable,
  args: string | string[],
  container: Omit<Origin, "overrode">,
  { keep, expansion }: ConfigContext,
): Layer {
  const diagnostics: Diagnostic[] = [];
  const layer = readEmbeddedArgs(table, args, container, keep, (arg) => {
    const expanded = expandValue(expansion, arg);
    const problem = expanded.error ?? expanded.warning;
    if (problem)
      diagnostics.push(
        problemAt(containerLabel(container), problem, { ...container, overrode: NO_ORIGINS }),
      );
    return String(expanded.value);
  });
  const ignored = layer.settings.flatMap(
    ({ param, origin }) => ignoredSelector(table, param, origin) ?? [],
  );
  return keepAllowed(
    table,
    { ...layer, diagnostics: [...diagnostics, ...layer.diagnostics, ...ignored] },
    "config-file",
  );
}

export function* readContent(
  table: CompiledTable,
  { file, extendedBy }: LoadedFile,
  keys: Keys,
  context: ConfigContext,
): Steps<ConfigContent> {
  const { pipes, cwd, expansion } = context;
  const section = isManifest(basename(file)) ? table.definition.name : undefined;
  const { transform, functionArgument } = table.definition.files ?? {};
  let document = yield* loadDocument(file, SETTINGS_LIMITS, {
    hasSecrets: table.hasSecrets,
    keepsDefault: isParamKey(keys, "default"),
    isCollectionKey: (key) => [keys.own, ...keys.others].some((tree) => isCollectionKey(tree, key)),
    functionArgument:
      functionArgument &&
      (() =>
        functionArgument({
          cwd,
          file,
          env: expansion.variables(),
          command: commandName(table) || undefined,
        })),
    isSettings: true,
    isTransformed: transform !== undefined,
    loader: loaderFor(table.definition, file),
    section,
    pipes,
  });
  const outer = section === undefined ? [] : [section];
  let value =
    section === undefined ? document.value : valueAt(Object(document.value), { path: outer });
  if (value === undefined && section !== undefined && extendedBy !== undefined)
    throw syntaxError(
      `cannot extend this file, because it has no key ${quoted(section)}`,
      "Extend another file.",
    );
  if (value === undefined || value === null)
    return { plain: diagnosticLayer(), profiles: new Map(), bases: [] };
  if (transform) {
    document = yield* transformed(
      document,
      { data: value, outer, file },
      transform,
      table.hasSecrets,
    );
    ({ value } = document);
  }
  if (!isRecord(value)) {
    const line = document.locate([outer])[0]?.line ?? 1;
    throw syntaxError("the config must be an object", OBJECT_HINT, line);
  }

  const { $schema: _schema, ...data } = value;
  // If another command has a parameter of this name, the key is reserved only if its value fits.
  const take = (key: string, fits: (value: unknown) => boolean): unknown => {
    const taken = data[key];
    if (isParamKey({ ...keys, others: [] }, key) || (isParamKey(keys, key) && !fits(taken)))
      return undefined;
    delete data[key];
    return taken;
  };
  const areNames = (names: unknown): boolean =>
    [names].flat().every((name) => typeof name === "string" && name !== "");
  const areProfiles = (all: unknown): boolean =>
    isRecord(all) && Object.values(all).every(isRecord);
  const expandOrFail = (text: string, line: number | undefined): string => {
    const { value: expanded, error: problem } = expandValue(expansion, text);
    if (problem) throw new FileError(problem.code, problem.cause, problem.hint ?? "", line);
    return String(expanded);
  };
  const bases = ["$import", "extends"].flatMap((key) =>
    basesIn(document, outer, key, take(key, areNames)).map((base) => ({
      ...base,
      name: expandOrFail(base.name, base.line),
      isShared: isParamKey(keys, key),
    })),
  );
  const profiles = profilesIn(document, outer, take("profiles", areProfiles));
  const pathOf = (profile: string): string[] => [...outer, "profiles", profile];
  const sections = profiles.flatMap(([profile, own]): Section[] =>
    isRecord(own) ? [{ outer: pathOf(profile), data: own, profile }] : [],
  );
  const [plain = diagnosticLayer(), ...layers] = sectionLayers(
    table,
    file,
    document,
    keys,
    [{ outer, data }, ...sections],
    expansion,
  );
  const hasLines = sections.length < profiles.length;
  const locations = hasLines ? document.locate(profiles.map(([profile]) => pathOf(profile))) : [];
  const layerOf = ([profile, own]: [string, unknown], index: number): Layer => {
    if (!isLine(own)) return layers.shift()!;
    const line = locations[index]?.line;
    return argumentsLayer(
      table,
      own,
      { source: "config-file", file, ...(line && { line }), profile },
      context,
    );
  };
  const diagnostics = document.warning
    ? [document.warning, ...plain.diagnostics]
    : plain.diagnostics;
  return {
    plain: { ...plain, diagnostics },
    profiles: new Map(profiles.map((each, index) => [each[0], layerOf(each, index)])),
    bases,
  };
}
