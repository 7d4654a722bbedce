import { basename } from "../../../system/builtins.js";
import type { Steps } from "../../../system/steps.js";
import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { quoted } from "../../diagnostics/text.js";
import { type CompiledTable, commandName, rootOf, sectionsOf } from "../../table/compiled.js";
import type { Transform } from "../../table/table.js";
import { isRecord, isString } from "../../values/data.js";
import { type ConfigNode, childOf, entriesOf, treeOf } from "../../values/tree.js";
import { keepAllowed } from "../allowed.js";
import { readEmbeddedArgs } from "../argv/embedded-args.js";
import type { Variables } from "../env-file/variables.js";
import type { FileContext, LoadedFile } from "../files/context.js";
import { FileError, SETTINGS_LIMITS, syntaxError } from "../files/file-error.js";
import { isManifest, loaderFor } from "../files/names.js";
import { type Expanded, type Layer, type SourceProblem, textOf } from "../setting.js";
import { type Document, loadDocument, treeOfCode } from "./document.js";
import { expandNode } from "./expand.js";
import { callHook } from "./formats/user-code.js";
import { isCollectionKey, isParamKey, type Keys } from "./keys.js";
import { type ConfigSource, ignoredSelector } from "./layer.js";
import { type Section, sectionsIn } from "./sections.js";

/** One entry of `extends`. */
export interface Base {
  key: string;
  name: string;
  line: number | undefined;
  /** The key is also a parameter of another command, so its value may not be a file. */
  isShared?: boolean;
}

export type ConfigContext = FileContext & { variables: Variables };

export interface ConfigContent {
  sections: Section[];
  /** Where each profile starts. */
  profileOrigins: Origin[];
  bases: Base[];
}

const isName = (value: unknown): boolean => typeof value === "string" && value !== "";

const areNames = (value: unknown): boolean => [value].flat().every(isName);

/** The reserved keys, each with a test of whether a value has its form. */
const RESERVED: Record<string, (value: unknown) => boolean> = {
  $import: areNames,
  extends: areNames,
  profiles: (value) => isRecord(value) && Object.values(value).every(isRecord),
};

const OBJECT_HINT = 'Use "name": value in JSON, or name: value in YAML.';

function basesIn(source: ConfigSource, key: string, node: ConfigNode): Base[] {
  if (node.value === undefined || node.value === null) return [];
  const items = Array.isArray(node.value) ? entriesOf(node).map(([, item]) => item) : [node];
  return items.map(({ value, line }) => {
    if (!isName(value)) {
      const cause = `${key} must be a path, a package name, or a list of them`;
      throw syntaxError(cause, `For example: "${key}": "./base.json"`, line);
    }
    const {
      node: { value: name },
      error: problem,
    } = expandNode(source, { value });
    if (problem) throw new FileError(problem.code, problem.cause, problem.hint, line);
    return { key, name: String(name), line, isShared: isParamKey(source.keys, key) };
  });
}

/** The layer of a profile that consists of arguments. Each is expanded after they are split. */
function argumentsLayer(
  source: ConfigSource,
  args: string | string[],
  container: Omit<Origin, "overrode">,
  keep: boolean,
): Layer {
  const { table } = source;
  const problems: SourceProblem[] = [];
  const insertedInto = new Map<string, Expanded[]>();
  const layer = readEmbeddedArgs(table, args, container, keep, (arg) => {
    const expanded = expandNode(source, { value: arg });
    insertedInto.set(String(expanded.node.value), expanded.inserted);
    const problem = expanded.error;
    if (problem) problems.push({ ...problem, origin: { ...container, overrode: NO_ORIGINS } });
    return String(expanded.node.value);
  });
  const settings = layer.settings.map((setting) => {
    const { origin } = setting;
    return {
      ...setting,
      inserted: insertedInto.get(origin.argument ?? "") ?? insertedInto.get(textOf(setting) ?? ""),
    };
  });
  const ignored = layer.settings.flatMap(
    ({ param, origin }) => ignoredSelector(table, param, origin) ?? [],
  );
  return keepAllowed(
    table,
    { ...layer, settings, problems: [...problems, ...layer.problems, ...ignored] },
    "config-file",
  );
}

function profilesIn(source: ConfigSource, node: ConfigNode, keep: boolean): Section[] {
  const hint = 'For example: "profiles": { "ci": { "name": value } }';
  if (!isRecord(node.value ?? {}))
    throw syntaxError("profiles must be an object of named profiles", hint, node.line);
  return entriesOf(node).flatMap(([profile, child]) => {
    const { value, line } = child;
    if (isRecord(value ?? {})) return sectionsIn(source, entriesOf(child), profile);
    if (![value].flat().every(isString)) {
      const cause = `the profile ${quoted(profile)} must be an object, a string of arguments or a list of arguments`;
      throw syntaxError(cause, Array.isArray(value) ? "Put each argument in quotes." : hint, line);
    }
    const container = {
      source: "config-file" as const,
      file: source.file,
      ...(line && { line }),
      profile,
    };
    return {
      layer: argumentsLayer(source, value as string | string[], container, keep),
      profile,
      command: source.scope,
    };
  });
}

/** A parameter or a section keeps its key. For another command's parameter, the form of the value decides. */
function isReserved({ keys, scope }: ConfigSource, key: string, { value }: ConfigNode): boolean {
  if (
    !Object.hasOwn(RESERVED, key) ||
    sectionsOf(scope).has(key) ||
    isParamKey({ ...keys, others: [] }, key)
  )
    return false;
  return !isParamKey(keys, key) || RESERVED[key]!(value);
}

/** The settings of a file, after the table's transform. */
function* loadSettings(
  table: CompiledTable,
  { file, extendedBy }: LoadedFile,
  keys: Keys,
  context: ConfigContext,
): Steps<Document> {
  const { pipes, cwd, variables } = context;
  const section = isManifest(basename(file)) ? table.definition.name : undefined;
  const { transform, functionArgument } = table.definition.files ?? {};
  let document = yield* loadDocument(file, SETTINGS_LIMITS, {
    keepsDefault: isParamKey(keys, "default"),
    isCollectionKey: (key) =>
      [keys.current, ...keys.others].some((tree) => isCollectionKey(tree, key)),
    functionArgument:
      functionArgument &&
      (() =>
        functionArgument({
          cwd,
          file,
          env: variables.all(),
          command: commandName(table) || undefined,
        })),
    isSettings: true,
    isTransformed: transform !== undefined,
    loader: loaderFor(table.definition, file),
    section,
    pipes,
  });
  if (section !== undefined) document = { ...document, root: childOf(document.root, section) };
  const { value } = document.root;
  if (value === undefined && section !== undefined && extendedBy !== undefined)
    throw syntaxError(
      `cannot extend this file, because it has no key ${quoted(section)}`,
      "Extend another file.",
    );
  const isEmpty = value === undefined || value === null;
  return transform && !isEmpty ? yield* transformed(document, file, transform) : document;
}

export function* readContent(
  table: CompiledTable,
  loaded: LoadedFile,
  keys: Keys,
  context: ConfigContext,
): Steps<ConfigContent> {
  const { file } = loaded;
  const { documents, variables } = context;
  if (!documents.has(file)) documents.set(file, yield* loadSettings(table, loaded, keys, context));
  const document = documents.get(file) as Document;
  const { root } = document;
  if (root.value === undefined || root.value === null)
    return { sections: [], profileOrigins: [], bases: [] };
  if (!isRecord(root.value))
    throw syntaxError("the config must be an object", OBJECT_HINT, root.line ?? 1);

  const scope = rootOf(table);
  const source: ConfigSource = {
    ...document,
    table,
    file,
    keys,
    scope,
    variables,
    unknownCount: 0,
  };
  const fields = entriesOf(root).filter(([key]) => key !== "$schema");
  const reserved = new Map(fields.filter(([key, node]) => isReserved(source, key, node)));
  const nodeOf = (key: string): ConfigNode => reserved.get(key) ?? { value: undefined };
  const plain = sectionsIn(
    source,
    fields.filter(([key]) => !reserved.has(key)),
  );
  return {
    bases: ["$import", "extends"].flatMap((key) => basesIn(source, key, nodeOf(key))),
    sections: [...plain, ...profilesIn(source, nodeOf("profiles"), context.keep)],
    profileOrigins: entriesOf(nodeOf("profiles")).map(([profile, { line }]) => ({
      source: "config-file",
      file,
      ...(line && { line }),
      profile,
      overrode: NO_ORIGINS,
    })),
  };
}

/**
 * The tree of what a transform made of `original`. An object keeps its lines wherever it was
 * moved, and a new one gets those of the object that it replaced.
 */
function transformedTree(result: unknown, original: ConfigNode): ConfigNode {
  const nodes = new Map([[original.value, original]]);
  // A map's iterator also visits what is added to it on the way.
  for (const { children } of nodes.values())
    for (const child of children?.values() ?? [])
      if (child.children && !nodes.has(child.value)) nodes.set(child.value, child);
  if (!nodes.has(result)) nodes.set(result, original);
  const tree = treeOf(result, (container, key, value) => {
    const parent = nodes.get(container);
    const before = parent?.children?.get(key);
    if (before && !nodes.has(value)) nodes.set(value, before);
    return {
      line: (before ?? parent)?.line,
      text: before?.value === value ? before?.text : undefined,
    };
  });
  return { ...tree, line: original.line };
}

function* transformed(document: Document, file: string, transform: Transform): Steps<Document> {
  const { root, code } = document;
  const context = { file, exports: document.exports as Record<string, unknown> | undefined };
  const call = (): unknown => transform(root.value as never, context);
  const value = yield* callHook("transform", call);
  if (!isRecord(value))
    throw syntaxError(
      "the transform did not return an object",
      "Fix the file, or return the settings from the transform.",
    );
  const tree = code === undefined ? transformedTree(value, root) : treeOfCode(value, code);
  return { ...document, root: tree };
}
