import { errorProblem } from "../../diagnostics/problem.js";
import { quoted } from "../../diagnostics/text.js";
import { type CompiledTable, commandName, sectionsOf } from "../../table/compiled.js";
import { isRecord } from "../../values/data.js";
import { type ConfigNode, entriesOf } from "../../values/tree.js";
import { type Layer, problemLayer } from "../setting.js";
import { keysOf, keysOfSection } from "./keys.js";
import { type ConfigSource, layerOf, originOf } from "./layer.js";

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
  const { value } = node;
  if (value === null || value === undefined) return [];
  const invalid = (cause: string, hint: string): Section[] => {
    const origin = originOf(source, command.path, node, profile);
    const problem = errorProblem(
      "invalid-value",
      `the section ${quoted(origin.key!)} ${cause}`,
      hint,
    );
    return [
      {
        layer: problemLayer({ ...problem, origin }),
        profile,
        command,
      },
    ];
  };
  if (!isRecord(value))
    return invalid("must be an object", `Put the settings of ${commandName(command)} inside it.`);
  if (!command.readsConfigFiles && file !== undefined)
    return invalid("has no effect, because that command reads no config file", "Remove it.");
  const scoped = appliesTo(table, command)
    ? { keys: keysOf(table, [], command) }
    : { keys: keysOfSection(command), table: command };
  return sectionsIn({ ...source, ...scoped, scope: command }, entriesOf(node), profile);
}

/** The settings of a section that does not apply are only checked, and its errors are problems. */
export function unusedLayer({ layer }: Section, because = "it is for another command"): Layer {
  const { settings, problems, ignored } = layer;
  return {
    ignored,
    settings: [],
    unused: settings,
    unusedBecause: because,
    problems: problems.map((each) => ({ ...each, severity: "warning" })),
  };
}

export function sectionsIn(
  source: ConfigSource,
  fields: readonly [string, ConfigNode][],
  profile?: string,
): Section[] {
  const commands = sectionsOf(source.scope);
  // A standalone command may have a parameter that is named like another command.
  for (const key of commands.keys()) if (source.keys.current.params.has(key)) commands.delete(key);
  const plain = fields.filter(([key]) => !commands.has(key));
  return [
    { layer: layerOf(source, plain, profile), profile, command: source.scope },
    ...fields.flatMap(([key, node]) =>
      commands.has(key) ? readSection(source, commands.get(key)!, node, profile) : [],
    ),
  ];
}
