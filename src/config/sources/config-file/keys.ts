import { groupBy } from "../../../system/collections.js";
import type { Origin } from "../../diagnostics/diagnostic.js";
import { type Message, message, quotedValue } from "../../diagnostics/message.js";
import { errorProblem } from "../../diagnostics/problem.js";
import { nearest, suggest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import {
  type CompiledTable,
  commandName,
  configurableCommands,
  rootOf,
  sectionsOf,
  visibleCommands,
} from "../../table/compiled.js";
import {
  allKeysOf,
  type KeyTree,
  keyTreeOf,
  otherKeysOf,
  ownKeysOf,
} from "../../table/config-keys.js";
import { allows, type Param } from "../../table/param.js";
import { isRecord } from "../../values/data.js";
import { type ConfigNode, entriesOf } from "../../values/tree.js";
import { isColonList, takesData } from "../../values/value-type.js";
import { isOverride, keyWithoutValue } from "../origin.js";
import type { SourceProblem } from "../setting.js";

export interface Keys {
  current: KeyTree;
  /** The keys of other commands and tables that share the file. They are ignored. */
  others: readonly KeyTree<Param | string>[];
}

/** The keys for running `table`, in the section of `scope` or at the top level. */
export function keysOf(
  table: CompiledTable,
  siblings: readonly CompiledTable[],
  scope = rootOf(table),
): Keys {
  const others = [...configurableCommands(scope), ...siblings].filter((other) => other !== table);
  return {
    current: allKeysOf(table),
    others: [
      ...others.map((other) => (other === scope ? allKeysOf(other) : ownKeysOf(other))),
      ...(scope.parent ? [] : [table, ...siblings]).map(({ definition }) =>
        otherKeysOf(definition),
      ),
    ],
  };
}

/** For checking the section of a command that does not run: also the keys of those below it. */
export function keysOfSection(command: CompiledTable): Keys {
  const below = configurableCommands(command)
    .slice(1)
    .flatMap(({ ownParams }) => ownParams);
  // Two commands may give one name different types.
  const unique = [...groupBy(below, ({ name }) => name).values()]
    .filter((all) => all.length === 1)
    .flat();
  return {
    ...keysOf(command, [], command),
    current: keyTreeOf(unique, command.syntax, allKeysOf(command)),
  };
}

/** Whether a parameter or group uses this key, which then is not reserved. */
export function isParamKey({ current, others }: Keys, key: string): boolean {
  return [current, ...others].some(({ params, groups }) => params.has(key) || groups.has(key));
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
  return Boolean(takesData(type) || type.kind === "map" || isColonList(type));
}

export function matchKeys(
  entries: readonly [string, ConfigNode][],
  current: KeyTree | undefined,
  others: readonly KeyTree<Param | string>[],
  above: string[] = [],
): ConfigKey[] {
  return entries.flatMap(([key, node]): ConfigKey[] => {
    const { value } = node;
    const path = [...above, key];
    const param = current?.params.get(key);
    const group = current?.groups.get(key);
    const isNegation = param && current?.negations?.get(key) === param;
    if (param && !isRecord(value)) return [{ path, node, param, isNegation }];
    const otherGroups = others.flatMap(({ groups }) => groups.get(key) ?? []);
    const isGroup = group !== undefined || otherGroups.length > 0;
    const isOthersKey = !param && !group && others.some(({ params }) => params.has(key));
    const owners = others
      .map(({ params }) => params.get(key))
      .filter((each) => typeof each === "object");
    if (isOthersKey) return [{ path, node, param, owners }];
    if (isGroup && isRecord(value) && !(param && takesObjects(param)))
      return matchKeys(entriesOf(node), group, otherGroups, path);
    if (param || !isGroup) return [{ path, node, param, isNegation }];
    const isIgnored =
      value === null || value === undefined || others.some(({ params }) => params.has(key));
    return isIgnored ? [] : [{ path, node, param, group: group ?? otherGroups[0] }];
  });
}

/** Whether a key that is reserved at the top level of a file is somewhere else. */
export function isMisplaced({ path }: ConfigKey, origin: Origin): boolean {
  const isNested =
    origin.profile !== undefined || origin.key !== path.join(".") || isOverride(origin);
  return isNested && /^(extends|\$import|profiles)$/.test(path.join("."));
}

/** `scope` is the command whose section has the key, or the table itself. */
export function unknownKey(
  scope: CompiledTable,
  entry: ConfigKey,
  origin: Origin,
  mayGuess: boolean,
): SourceProblem {
  const { group, path } = entry;
  const { key = "" } = origin;
  const problem = (code: string, cause: Message, hint: string): SourceProblem => ({
    ...errorProblem(code, cause, hint),
    origin,
  });
  if (group) {
    const example = [...group.params].find(([, param]) => !Object(param).hidden)?.[0] ?? "name";
    const hint = `Use an object, or a dotted key such as ${clip(key)}.${example}`;
    return problem("invalid-value", `${quoted(key)} is a group of parameters`, hint);
  }
  if (isMisplaced(entry, origin)) {
    const place = scope.parent ? "a section" : isOverride(origin) ? "overrides" : "a profile";
    const hint = "Move it to the top level of the config file.";
    return problem("unknown-key", `${quoted(key)} is not allowed in ${place}`, hint);
  }
  const name = path.join(".");
  const commands = mayGuess ? visibleCommands(scope).filter((each) => each.readsConfigFiles) : [];
  const byVariable = commands.map(({ variables }) => variables.get(name)?.param).find(Boolean);
  const names = commands
    .flatMap((command) => [
      ...(command === scope ? command.params : command.ownParams).filter(
        (param) => (isOverride(origin) || allows(param, "config-file")) && !param.hidden,
      ),
      ...[...command.groups.values()].filter(({ spec }) => !spec.hidden),
    ])
    .map((each) => each.name);
  const sections = [...sectionsOf(scope)]
    .filter(([, command]) => commands.includes(command))
    .map(([each]) => each);
  const paramNames = byVariable
    ? [byVariable.name]
    : suggest(name, [...new Set([...names, ...sections])]);
  const mayBeOurs =
    mayGuess &&
    paramNames.length === 0 &&
    origin.profile === undefined &&
    !scope.parent &&
    !isOverride(origin);
  const candidates = mayBeOurs ? nearest(name, ["extends", "profiles"]) : paramNames;
  const isOfOthers =
    scope.parent && configurableCommands(rootOf(scope)).some(({ byName }) => byName.has(name));
  if (isOfOthers) {
    const cause = `${quoted(name)} is not a parameter of ${commandName(scope)}`;
    return problem("unknown-key", cause, "Move it to the section of its command.");
  }
  const hint = candidates[0]
    ? `Did you mean ${listOf(candidates)}?`
    : /[:=]/.test(key)
      ? "Put a colon and a space between a key and its value."
      : "Remove it. The program's help lists the parameters.";
  const typed = { ...quotedValue(key), hidden: quoted(keyWithoutValue(key)) };
  return { ...problem("unknown-key", message`unknown key ${typed}`, hint), candidates };
}
