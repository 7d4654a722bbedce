// Splits an object of a config file into its plain keys and the sections of its commands.

import { error, NO_ORIGINS } from "../../diagnostics/diagnostic.js";
import { quoted } from "../../diagnostics/text.js";
import { type CompiledTable, commandName, sectionsOf } from "../../table/compiled.js";
import { isRecord } from "../../values/data.js";
import { type ConfigNode, entriesOf } from "../../values/tree.js";
import { fileLocation } from "../origin.js";
import { diagnosticLayer, type Layer } from "../setting.js";
import { keysOf, keysOfSection } from "./keys.js";
import { type ConfigSource, layerOf } from "./layer.js";

/** A part of a config file that is one layer. */
export interface Section {
  layer: Layer;
  profile: string | undefined;
  /** The command that it is for, or the table itself for plain keys. */
  command: CompiledTable;
}

/** Whether `command` is the one that runs, or one above it. */
export function appliesTo(running: CompiledTable, command: CompiledTable): boolean {
  return (
    running === command || (running.parent !== undefined && appliesTo(running.parent, command))
  );
}

/** Deeper sections come first. Those of one depth keep their order. */
export function byPriority(sections: readonly Section[]): Section[] {
  return sections.toSorted((a, b) => b.command.path.length - a.command.path.length);
}

function readSection(
  source: ConfigSource,
  command: CompiledTable,
  node: ConfigNode,
  profile: string | undefined,
): Section[] {
  const { file, table } = source;
  const { value, line } = node;
  if (value === null || value === undefined) return [];
  const key = command.path.join(".");
  const invalid = (cause: string, hint: string): Section[] => {
    const origin = {
      source: "config-file" as const,
      file,
      ...(line && { line }),
      key,
      overrode: NO_ORIGINS,
    };
    const message = `${fileLocation(file, line)}: the section ${quoted(key)} ${cause}`;
    return [
      {
        layer: diagnosticLayer({ ...error("invalid-value", message, hint), origin }),
        profile,
        command,
      },
    ];
  };
  if (!isRecord(value))
    return invalid("must be an object", `Put the settings of ${commandName(command)} inside it.`);
  if (!command.readsConfigFiles)
    return invalid("has no effect, because that command reads no config file", "Remove it.");
  const scoped = appliesTo(table, command)
    ? { keys: keysOf(table, [], command) }
    : { keys: keysOfSection(command), table: command };
  return sectionsIn({ ...source, ...scoped, scope: command }, entriesOf(node), profile);
}

export function sectionsIn(
  source: ConfigSource,
  fields: readonly [string, ConfigNode][],
  profile?: string,
): Section[] {
  const commands = sectionsOf(source.scope);
  const plain = fields.filter(([key]) => !commands.has(key));
  return [
    { layer: layerOf(source, plain, profile), profile, command: source.scope },
    ...fields.flatMap(([key, node]) =>
      commands.has(key) ? readSection(source, commands.get(key)!, node, profile) : [],
    ),
  ];
}
