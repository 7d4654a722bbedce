import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { message, plainName } from "../../diagnostics/message.js";
import { errorProblem, type Problem } from "../../diagnostics/problem.js";
import type { CompiledTable } from "../../table/compiled.js";
import { namesFile, type Param } from "../../table/param.js";
import { isString } from "../../values/data.js";
import { type ConfigNode, isContainer, nodeAt } from "../../values/tree.js";
import { keepAllowed } from "../allowed.js";
import { MAX_VARIABLE_GUESSES } from "../environment.js";
import { tooManyItems } from "../files/file-error.js";
import { pathLabel } from "../origin.js";
import {
  type Layer,
  type MutableLayer,
  partsOf,
  type Setting,
  type SourceProblem,
  textOf,
  type UnknownKey,
} from "../setting.js";
import type { Document } from "./document.js";
import { type ExpansionContext, expandNode, expandsStrings, keyError } from "./expand.js";
import { type ConfigKey, isMisplaced, type Keys, matchKeys, unknownKey } from "./keys.js";
import { lostKeyWarning, lostSectionWarning } from "./lost-keys.js";

/** A config file, or the option `overrides`, that is being read for a table. */
export interface ConfigSource extends ExpansionContext, Pick<Document, "hasNamedExports"> {
  table: CompiledTable;
  /** Undefined for the option. */
  file: string | undefined;
  keys: Keys;
  /** The command whose section is being read, or the table itself. */
  scope: CompiledTable;
  /** How many unknown keys were found so far. Only the first ones get a suggestion. */
  unknownCount: number;
}

type FoundKeys = MutableLayer & { ignored: Setting[]; unknown: UnknownKey[] };

/** Refuses `configParameter` set in a config file, or `profileParameter` set in a profile. */
export function ignoredSelector(
  { configParam, profileParam }: CompiledTable,
  param: Param,
  origin: Origin,
): SourceProblem | undefined {
  const reported = (cause: string, hint: string): SourceProblem => ({
    ...errorProblem("unread-file", cause, hint),
    param,
    origin,
  });
  if (param === configParam)
    return reported(
      "a config file cannot select another config file",
      'Use "extends", or remove it.',
    );
  if (param === profileParam && origin.profile !== undefined)
    return reported("a profile cannot select another profile", "Remove it.");
  return undefined;
}

function repeatedKey(param: Param, origin: Origin, first: Origin): SourceProblem {
  const where = first.line ? ` on line ${first.line}` : "";
  const cause = `duplicate key (first set as ${first.key}${where})`;
  return { ...errorProblem("repeated-key", cause, "Remove one of them."), param, origin };
}

/** Reports, ignores or keeps a key that is not a parameter, as the table's `unknownKeys` says. */
function addUnknown(
  source: ConfigSource,
  entry: ConfigKey,
  origin: Origin,
  isOnlyExport: boolean,
  { problems, unknown }: FoundKeys,
): void {
  const { table, keys } = source;
  const { path, node, group } = entry;
  const { key = "" } = origin;
  const mode = group ? "error" : table.definition.files?.unknownKeys;
  const isKept = mode === "keep" && !isMisplaced(entry, origin);
  if (!isKept && mode !== "ignore") {
    const problem = unknownKey(
      source.scope,
      entry,
      origin,
      source.unknownCount++ < MAX_VARIABLE_GUESSES,
    );
    problems.push(mode === "warn" ? { ...problem, severity: "warning" } : problem);
    return;
  }
  const lost =
    lostKeyWarning(table, keys.current, entry, origin, isOnlyExport) ??
    lostSectionWarning(source.scope, keys.current, entry, origin);
  if (lost) problems.push(lost);
  if (!isKept) return;
  // A kept key belongs to other code, which may expand its references itself.
  const context = expandsStrings(source) ? source : { isDamaged: source.isDamaged };
  const expanded = expandNode(context, node);
  const problem = expanded.error ?? keyError(context, key);
  if (problem) {
    const { line } = nodeAt(node, problem.path ?? []);
    const cause = message`${plainName(key)}${pathLabel(problem.path ?? [])}: ${problem.cause}`;
    problems.push({ ...problem, cause, origin: { ...origin, ...(line && { line }) } });
  }
  unknown.push({ path, value: expanded.node.value });
}

export function originOf(
  { file }: ConfigSource,
  path: readonly string[],
  { line }: ConfigNode,
  profile: string | undefined,
): Origin {
  return {
    ...(file === undefined ? { source: "argv" } : { source: "config-file", file }),
    ...(line && { line }),
    key: path.join("."),
    ...(profile !== undefined && { profile }),
    overrode: NO_ORIGINS,
  };
}

function negationOf(param: Param, value: unknown, origin: Origin): Setting[] {
  if (typeof value !== "boolean") {
    const problem = errorProblem(
      "invalid-value",
      "a negated key must be true or false",
      `To set a value, use the key ${param.name}`,
    );
    return [{ kind: "error", param, origin, problem }];
  }
  origin.text = String(value);
  if (param.type.kind === "boolean")
    return [{ kind: "node", param, origin, node: { value: !value } }];
  return value ? [{ kind: "negation", param, origin }] : [];
}

function backslashError(param: Param, { value }: ConfigNode): Problem | undefined {
  if (!namesFile(param) || !isString(value) || !/[\b\f\n\r\t]/.test(value)) return undefined;
  const cause = "the file name contains a control character, probably from a backslash escape";
  return errorProblem("backslash-escape", cause, "Double each backslash, or use /");
}

/** The settings of one key: one for each item of a list or a map, and otherwise just one. */
function settingsOf(
  param: Param,
  written: ConfigNode,
  keyOrigin: Origin,
  source: ConfigSource,
): Setting[] {
  if (written.value === false && param.negatable && param.spec.negated === false)
    return [{ kind: "negation", param, origin: { ...keyOrigin, text: "false" } }];
  const { node, inserted, error } = expandNode(source, written, namesFile(param));
  if (error) return [{ kind: "error", param, origin: keyOrigin, node, problem: error, inserted }];
  // A value that expands to nothing counts like an empty variable.
  if (node.isExpanded && node.value === "")
    return source.table.syntax.emptyVariableIsBare
      ? [{ kind: "bare", param, origin: keyOrigin }]
      : [];
  const settings = partsOf(param, node).map((part): Setting => {
    const { line } = part.node;
    const isEmpty =
      part.kind === "node" && param.list && isContainer(node.value) && node.children?.size === 0;
    const origin = { ...keyOrigin, ...(line && { line }), ...(!isEmpty && { text: textOf(part) }) };
    const problem = backslashError(param, part.node);
    return problem
      ? { kind: "error", param, origin, problem }
      : { ...part, param, origin, inserted };
  });
  const problem = tooManyItems(
    param,
    settings.map(({ origin }) => origin.text ?? ""),
  );
  return problem ? [{ kind: "error", param, origin: keyOrigin, problem }] : settings;
}

/** Reads the keys of one object: the top level of a file, a profile or a section. */
export function layerOf(
  source: ConfigSource,
  fields: readonly [string, ConfigNode][],
  profile?: string,
): Layer {
  const { table, file, keys } = source;
  const entries = matchKeys(fields, keys.current, keys.others);
  const found: FoundKeys = { settings: [], problems: [], ignored: [], unknown: [] };
  const isOnlyExports =
    source.hasNamedExports === true &&
    profile === undefined &&
    !source.scope.parent &&
    !entries.some(({ param }) => param);
  const firsts = new Map<Param, Origin>();
  for (const entry of entries) {
    const { param, path, node } = entry;
    // Code can spell out a setting that it leaves alone.
    if (node.value === undefined && file === undefined) continue;
    const origin = originOf(source, [...source.scope.path, ...path], node, profile);
    if (entry.owners) {
      // They are not checked, but a secret of another command must be masked in this one too.
      for (const owner of entry.owners.filter(({ secret }) => secret))
        found.ignored.push(...settingsOf(owner, node, origin, source));
      continue;
    }
    if (!param) {
      addUnknown(source, entry, origin, isOnlyExports, found);
      continue;
    }
    const first = firsts.get(param);
    const problem = first
      ? repeatedKey(param, origin, first)
      : file && ignoredSelector(table, param, origin);
    if (problem) found.problems.push(problem);
    if (first) continue;
    firsts.set(param, origin);
    if (node.value === null && param.spec.nullable && !entry.isNegation)
      found.settings.push({ kind: "node", param, node, origin: { ...origin, text: "null" } });
    if (node.value === null || node.value === undefined) continue;
    const settings = entry.isNegation
      ? negationOf(param, node.value, origin)
      : settingsOf(param, node, origin, source);
    for (const setting of settings) found.settings.push(setting);
  }
  return file === undefined ? found : keepAllowed(table, found, "config-file");
}
