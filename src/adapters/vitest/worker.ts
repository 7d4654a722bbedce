// Makes a worker's runner apply our orders to each file, once it is loaded and before it runs.

import { inject, type RunnerTask, type RunnerTestFile, type TestContext } from "vitest";
import {
  type DeclaredModes,
  OPTIONS_KEY,
  outlineOf,
  PASTED_KEY,
  selectTasks,
  sendUnits,
  type WorkerOptions,
} from "./tasks.js";

/** The methods of a Vitest runner that the adapter uses. */
export interface VitestRunner {
  onBeforeCollect?(paths: string[]): unknown;
  onCollected?(files: RunnerTestFile[]): unknown;
  extendTaskContext?(context: TestContext): TestContext;
}

export function providedOptions(): WorkerOptions {
  return inject(OPTIONS_KEY as never);
}

const declaredModes: DeclaredModes = new WeakMap();
const selecting = new WeakSet<VitestRunner>();

/** Vitest turns `.only` into plain modes before any hook sees a file, so it is noted at each test. */
export function noteDeclaredModes(test: RunnerTask): void {
  for (let task: RunnerTask | undefined = test; task; task = task.suite) {
    declaredModes.set(task, task.mode);
  }
}

/** The file as the main process is to see it. One with no selected test shows none in the reports. */
function select(file: RunnerTestFile): RunnerTestFile {
  const workerOptions = providedOptions();
  const outline = outlineOf(file, declaredModes);
  sendUnits(file, workerOptions.filterTexts.length > 0 ? outline.units : []);
  const hasSelected = selectTasks(file, outline, workerOptions, inject(PASTED_KEY as never));
  return hasSelected || file.mode !== "skip" ? file : { ...file, tasks: [] };
}

/**
 * Vitest gives each runner an `onCollected` that reports the files first, and only then calls the
 * class's own. The reports must show what is left out, so this goes in front of it.
 */
export function selectBeforeReporting(runner: VitestRunner): void {
  if (selecting.has(runner)) return;
  selecting.add(runner);
  const report = runner.onCollected?.bind(runner);
  runner.onCollected = (files) => report?.(files.map(select));
}
