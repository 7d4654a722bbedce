import { type Diagnostic, error, type Origin } from "../../diagnostics/diagnostic.js";
import { nearest, suggest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import {
  type CompiledTable,
  configurableCommands,
  ownParams,
  rootOf,
  visibleCommands,
} from "../../table/compiled.js";
import { type KeyTree, keyTreeOf, otherKeysOf } from "../../table/config-keys.js";
import { allows, type Param } from "../../table/param.js";
import { isRecord } from "../../values/data.js";
import { type ConfigNode, entriesOf } from "../../values/tree.js";
import { fileLocation } from "../origin.js";

export interface Keys {
  own: KeyTree;
  /** The keys of other commands and tables that share the file. They are ignored. */
  others: readonly KeyTree<Param | string>[];
}

export function keysOf(table: CompiledTable, siblings: readonly CompiledTable[]): Keys {
  const others = [...configurableCommands(rootOf(table)), ...siblings].filter(
    (other) => other !== table,
  );
  return {
    own: keyTreeOf(table.params, table.syntax),
    others: [
      ...others.map((other) => keyTreeOf(ownParams(other), other.syntax)),
      ...[table, ...siblings].map(({ definition }) => otherKeysOf(definition)),
    ],
  };
}

/** Whether a parameter or group uses this key, which then is not reserved. */
export function isParamKey({ own, others }: Keys, key: string): boolean {
  return [own, ...others].some(({ params, groups }) => params.has(key) || groups.has(key));
}

export function isCollectionKey({ params, groups }: KeyTree<unknown>, key: string): boolean {
  return (
    Object(params.get(key)).list ||
    groups.has(key) ||
    [...new Set(groups.values())].some((inner) => isCollectionKey(inner, key))
  );
}

/** A key of the file that is either a parameter or unknown. */
export interface ConfigKey {
  path: string[];
  node: ConfigNode;
  param: Param | undefined;
  /** Set if the key names a group but its value is not an object. */
  group?: KeyTree<unknown>;
  /** The key has the form `no-NAME`. */
  isNegation?: boolean | undefined;
  /** The key is not ours, but belongs to these parameters of other commands or tables. */
  owners?: Param[];
}

/** If a key names both a parameter and a group, this decides which of them gets an object. */
function takesObjects({ type }: Param): boolean {
  return Boolean(type.acceptsAnyJson || type.isMap || type.isList);
}

export function matchKeys(
  entries: readonly [string, ConfigNode][],
  own: KeyTree | undefined,
  others: readonly KeyTree<Param | string>[],
  above: string[] = [],
): ConfigKey[] {
  return entries.flatMap(([key, node]): ConfigKey[] => {
    const { value } = node;
    const path = [...above, key];
    const param = own?.params.get(key);
    const group = own?.groups.get(key);
    const otherGroups = others.flatMap(({ groups }) => groups.get(key) ?? []);
    const isGroup = group !== undefined || otherGroups.length > 0;
    const isOthersKey = !param && !group && others.some(({ params }) => params.has(key));
    const owners = others
      .map(({ params }) => params.get(key))
      .filter((each) => typeof each === "object");
    if (isOthersKey) return [{ path, node, param, owners }];
    if (isGroup && isRecord(value) && !(param && takesObjects(param)))
      return matchKeys(entriesOf(node), group, otherGroups, path);
    if (param || !isGroup) return [{ path, node, param, isNegation: own?.negations?.has(key) }];
    const isIgnored =
      value === null || value === undefined || others.some(({ params }) => params.has(key));
    return isIgnored ? [] : [{ path, node, param, group: group ?? otherGroups[0] }];
  });
}

export function isMisplaced(key: string, profile: string | undefined): boolean {
  return profile !== undefined && /^(extends|\$import|profiles)$/.test(key);
}

export function unknownKey(
  table: CompiledTable,
  { group }: ConfigKey,
  origin: Origin,
  mayGuess: boolean,
): Diagnostic {
  const { file = "", line, key = "" } = origin;
  const location = fileLocation(file, line);
  if (group) {
    const example = [...group.params].find(([, param]) => !Object(param).hidden)?.[0] ?? "name";
    const hint = `Use an object, or a dotted key such as ${clip(key)}.${example}`;
    return {
      ...error("invalid-value", `${location}: ${quoted(key)} is a group of parameters`, hint),
      origin,
    };
  }
  if (isMisplaced(key, origin.profile)) {
    const message = `${location}: ${quoted(key)} is not allowed in a profile`;
    return { ...error("unknown-key", message, "Move it to the top level of the file."), origin };
  }
  const joined = /^([\w.-]+)[:=]\S/.exec(key)?.[1];
  if (joined) {
    const message = `${location}: ${quoted(key)} is read as a key with no value`;
    return {
      ...error(
        "unknown-key",
        message,
        `Put a colon and a space between ${clip(joined)} and its value.`,
      ),
      origin,
    };
  }
  const commands = mayGuess ? [...visibleCommands(rootOf(table)), table] : [];
  const byVariable =
    key === table.definition.argumentsVariable ? undefined : table.variables.get(key);
  const names = commands
    .flatMap((command) => [
      ...ownParams(command).filter((param) => allows(param, "config-file")),
      ...command.groups.values(),
    ])
    .filter(({ name, spec }) => !spec.hidden && !table.byName.get(name)?.hidden);
  const ofParams = byVariable
    ? [byVariable.name]
    : suggest(key, [...new Set(names.map(({ name }) => name))]);
  const mayBeOurs = mayGuess && ofParams.length === 0 && origin.profile === undefined;
  const candidates = mayBeOurs ? nearest(key, ["extends", "profiles"]) : ofParams;
  const hint = candidates[0]
    ? `Did you mean ${listOf(candidates)}?`
    : "Remove it. The program's help lists the parameters.";
  return {
    ...error("unknown-key", `${location}: unknown key ${quoted(key)}`, hint),
    ...(candidates[0] && { candidates }),
    origin,
  };
}
