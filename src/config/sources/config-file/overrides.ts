// Reads the option `overrides`: settings from the program itself, in the form of a config file.

import { errorProblem } from "../../diagnostics/problem.js";
import { allCommands, type CompiledTable, rootOf } from "../../table/compiled.js";
import { ownKeysOf } from "../../table/config-keys.js";
import { isRecord } from "../../values/data.js";
import { entriesOf, treeOf } from "../../values/tree.js";
import { type Layer, problemLayer } from "../setting.js";
import { keysOf } from "./keys.js";
import { appliesTo, byPriority, sectionsIn, unusedLayer } from "./sections.js";

/** The layers are ordered by priority. */
export function readOverrides(table: CompiledTable, overrides: unknown): Layer[] {
  if (!isRecord(overrides))
    return [problemLayer(errorProblem("invalid-value", "overrides must be an object of settings"))];
  const scope = rootOf(table);
  const { current, others } = keysOf(table, []);
  // Unlike a file, a program can also set the parameters of standalone commands.
  const standalone = allCommands(scope)
    .filter((command) => !command.readsConfigFiles)
    .map(ownKeysOf);
  const keys = { current, others: [...others, ...standalone] };
  const fields = entriesOf(treeOf(overrides)).filter(([key]) => key !== "$schema");
  const sections = sectionsIn({ table, scope, keys, file: undefined, unknownCount: 0 }, fields);
  return byPriority(sections).map((section) =>
    appliesTo(table, section.command) ? section.layer : unusedLayer(section),
  );
}
