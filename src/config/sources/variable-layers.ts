// Turns the variables of the environment and of the .env files into layers.

import { groupBy } from "../../system/collections.js";
import { NO_ORIGINS, type Origin } from "../diagnostics/diagnostic.js";
import { errorProblem, type Problem } from "../diagnostics/problem.js";
import { type CompiledTable, stemOf, type Variable } from "../table/compiled.js";
import type { Param } from "../table/param.js";
import { keepAllowed } from "./allowed.js";
import { readEmbeddedArgs } from "./argv/embedded-args.js";
import {
  type Expanded,
  type Layer,
  problemLayer,
  type Setting,
  type SourceProblem,
} from "./setting.js";

export interface Assignment extends Partial<Expanded> {
  variable: Variable;
  text: string;
  origin: Origin;
}

/** What the environment, or one .env file, sets. */
export interface Assignments {
  assignments: Assignment[];
  problems: SourceProblem[];
}

/** Gives an assignment of `NAME_FILE` the text of that file. */
type FileReader = (assignment: Assignment) => Assignment;

const NO_FILES: Problem = errorProblem(
  "unread-file",
  "this program reads no files",
  "Set the variable without _FILE instead.",
);

const refuseFile: FileReader = (assignment) => ({ ...assignment, error: NO_FILES });

function isSet({ syntax }: CompiledTable, { variable, text, error }: Assignment): boolean {
  return (
    text !== "" || error !== undefined || (syntax.emptyVariableIsBare && variable.kind !== "file")
  );
}

/** With `env: ["A", "B"]`, keeps the assignments of `A` and `A_FILE`, or if there are none, those of `B`. */
function ofFirstVariable({ variables }: Param, all: readonly Assignment[]): readonly Assignment[] {
  if (all.length === 1) return all;
  const byStem = groupBy(all, ({ variable }) => stemOf(variable));
  return byStem.get(variables.find((name) => byStem.has(name))!)!;
}

/** The spellings of a variable, and its `NAME_FILE`, must agree. */
function settingOf(param: Param, all: readonly Assignment[], readFile: FileReader): Setting {
  const first = all.find(({ variable }) => variable.kind === "file") ?? all[0]!;
  const other = all.find(
    ({ variable, text }) => variable !== first.variable || text !== first.text,
  );
  if (other) {
    const cause = `cannot be used with ${other.origin.variable}`;
    const problem = errorProblem("conflict", cause, "Unset one of them.");
    return { kind: "error", param, origin: first.origin, problem };
  }
  const { text, error, origin, inserted } =
    first.variable.kind === "file" && !first.error ? readFile(first) : first;
  if (error) return { kind: "error", param, origin, problem: error, inserted };
  return text
    ? { kind: "text", param, origin, text, isVariable: true, inserted }
    : { kind: "bare", param, origin };
}

function argumentsLayer(table: CompiledTable, assignment: Assignment, keep: boolean): Layer {
  const { text: _line, overrode: _none, ...container } = assignment.origin;
  return assignment.error
    ? problemLayer({
        ...assignment.error,
        origin: { ...container, argument: "", overrode: NO_ORIGINS },
      })
    : readEmbeddedArgs(table, assignment.text, container, keep);
}

/**
 * `sources` are ordered by priority. The table's `argumentsVariable` is a layer of its own, just
 * above the highest source that sets it.
 */
export function variableLayers(
  table: CompiledTable,
  sources: readonly Assignments[],
  keep: boolean,
  readFile = refuseFile,
): Layer[] {
  const layers: Layer[] = [];
  let hasArguments = false;
  for (const { assignments, problems } of sources) {
    const settings: Setting[] = [];
    const set = assignments.filter((each) => isSet(table, each));
    for (const [param, all] of set[0] ? groupBy(set, ({ variable }) => variable.param) : []) {
      if (param) settings.push(settingOf(param, ofFirstVariable(param, all), readFile));
      else if (!hasArguments) layers.push(argumentsLayer(table, all[0]!, keep));
      hasArguments ||= !param;
    }
    layers.push({ settings, problems });
  }
  return table.hasSourceOptions ? layers.map((layer) => keepAllowed(table, layer, "env")) : layers;
}
