// Hooks into a worker's runner to filter each file after it is loaded and before it runs.

import { inject, type RunnerTask, type RunnerTestFile, type TestContext } from "vitest";
import {
  type DeclaredModes,
  OPTIONS_KEY,
  outlineOf,
  selectTasks,
  sendUnits,
  type WorkerOptions,
} from "./tasks.js";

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

/** Records the modes at each test, because Vitest rewrites `.only` before any hook sees a file. */
export function noteDeclaredModes(test: RunnerTask): void {
  for (let task: RunnerTask | undefined = test; task; task = task.suite) {
    declaredModes.set(task, task.mode);
  }
}

function select(file: RunnerTestFile): void {
  const workerOptions = providedOptions();
  const outline = outlineOf(file, declaredModes);
  sendUnits(file, workerOptions.filterTexts.length > 0 ? outline.units : []);
  selectTasks(file, outline, workerOptions);
}

/**
 * Vitest wraps each runner's `onCollected` to report the files before calling the runner's own
 * method. The reports must show what is skipped, so this wraps it once more.
 */
export function selectBeforeReporting(runner: VitestRunner): void {
  if (selecting.has(runner)) return;
  selecting.add(runner);
  const report = runner.onCollected?.bind(runner);
  runner.onCollected = (files) => {
    for (const file of files) select(file);
    return report?.(files);
  };
}
