// Selects and shuffles the tasks of one test file. This runs in Vitest's workers, browsers included.

import type { RunnerTask, RunnerTestFile, RunnerTestSuite } from "vitest";
import { runningOrder } from "../../select/order.js";
import { matchTests } from "../match-tests.js";
import { type Exclusion, type RunnerUnit, seedFor, unitFromTitle } from "../units.js";

export const OPTIONS_KEY = "runparams";

export interface WorkerOptions {
  filterTexts: string[];
  seed: number;
  projectRunner?: string | undefined;
  isBenchmark: boolean;
}

/** The modes of tasks as they were declared, before Vitest applied `.only` and its filters. */
export type DeclaredModes = WeakMap<RunnerTask, RunnerTask["mode"]>;

export interface Outline {
  units: RunnerUnit[];
  tasks: Map<RunnerUnit, RunnerTask>;
}

function isSkipped(mode: RunnerTask["mode"]): boolean {
  return mode === "skip" || mode === "todo";
}

export function outlineOf(file: RunnerTestFile, declared: DeclaredModes = new WeakMap()): Outline {
  const tasks: Outline["tasks"] = new Map();
  const hasOnly = (task: RunnerTask): boolean =>
    declared.get(task) === "only" || (task.type === "suite" && task.tasks.some(hasOnly));
  const unitsIn = (suite: RunnerTestSuite, outerExclusion: Exclusion | undefined): RunnerUnit[] => {
    const isFocused = suite.tasks.some(hasOnly);
    return suite.tasks.map((task) => {
      let exclusion = outerExclusion ?? (isFocused && !hasOnly(task) ? "only" : undefined);
      if (isSkipped(declared.get(task) ?? task.mode)) exclusion = "skip";
      const unit = {
        ...unitFromTitle(task.name, task.tags),
        file: file.name,
        line: task.location?.line,
      };
      if (suite === file) unit.project = file.projectName;
      if (task.type === "suite") unit.children = unitsIn(task, exclusion);
      else if (isSkipped(task.mode)) unit.excludedBy = exclusion ?? "filter";
      tasks.set(unit, task);
      return unit;
    });
  };
  return { units: unitsIn(file, undefined), tasks };
}

/** A task that failed during collection is not skipped, so that it fails the run. */
function skipUnselected(task: RunnerTask, positions: Map<RunnerTask, number>): void {
  if (task.result?.state === "fail" || isSkipped(task.mode)) return;
  if (task.type === "test") {
    if (!positions.has(task)) task.mode = "skip";
    return;
  }
  for (const inner of task.tasks) skipUnselected(inner, positions);
  if (task.tasks.length > 0 && task.tasks.every(({ mode }) => isSkipped(mode))) task.mode = "skip";
}

/** Returns the position of the task's first test. A suite with `shuffle: false` keeps its order. */
function sortTasks(task: RunnerTask, positions: Map<RunnerTask, number>): number {
  if (task.type === "test") return positions.get(task) ?? positions.size;
  const positioned = task.tasks.map((inner) => ({ inner, place: sortTasks(inner, positions) }));
  // Adjacent concurrent tasks may wait for each other, so they stay adjacent.
  for (const [index, entry] of positioned.entries()) {
    const before = positioned[index - 1];
    if (before?.inner.concurrent && entry.inner.concurrent) entry.place = before.place;
  }
  const sorted = positioned.toSorted((a, b) => a.place - b.place);
  if (task.shuffle !== false) task.tasks = sorted.map(({ inner }) => inner);
  // Vitest's own shuffle has another seed, and would undo the replay.
  task.shuffle = false;
  return sorted[0]?.place ?? positions.size;
}

export function selectTasks(
  file: RunnerTestFile,
  outline: Outline,
  workerOptions: WorkerOptions,
): void {
  const { tree, enabled } = matchTests(outline.units, workerOptions.filterTexts);
  for (const { id, unit, children } of tree) if (!children) unit.isLeftOut = !enabled[id];
  const seed = workerOptions.seed === 0 ? 0 : seedFor(file.name, workerOptions.seed);
  const tests = runningOrder(tree, enabled, seed).cases.flatMap(
    ({ unit }) => outline.tasks.get(unit) ?? [],
  );
  const positions = new Map(tests.map((test, position) => [test, position]));
  skipUnselected(file, positions);
  if (seed !== 0) sortTasks(file, positions);
}

/** The units that a worker attached to its file, for the main process to check. */
export function sentUnits(file: RunnerTestFile): RunnerUnit[] | undefined {
  return (file.meta as { runparams?: RunnerUnit[] }).runparams;
}

export function sendUnits(file: RunnerTestFile, units: RunnerUnit[]): void {
  Object.assign(file.meta, { runparams: units });
}
