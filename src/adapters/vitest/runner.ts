// The `test.runner` of each project: Vitest's own runner, or the project's, with selection added.

import type { TestContext } from "vitest";
import * as vitest from "vitest";
import {
  noteDeclaredModes,
  providedOptions,
  selectBeforeReporting,
  type VitestRunner,
} from "./worker.js";

type RunnerClass = new (config: never) => VitestRunner;

const { projectRunner, isBenchmark } = providedOptions();
// Through Vitest, since the project's runner may need Vite to compile it.
const Base: RunnerClass = projectRunner
  ? (await vitest.vi.importActual<{ default: RunnerClass }>(projectRunner)).default
  : Object(vitest)[isBenchmark ? "BenchmarkRunner" : "TestRunner"];

export default class SelectingRunner extends Base {
  constructor(config: never) {
    super(config);
    // A project's runner may define these as fields, which would hide methods of this class.
    const beforeCollect = this.onBeforeCollect?.bind(this);
    const extend = this.extendTaskContext?.bind(this);
    this.onBeforeCollect = (paths: string[]): unknown => {
      selectBeforeReporting(this);
      return beforeCollect?.(paths);
    };
    this.extendTaskContext = (context: TestContext): TestContext => {
      noteDeclaredModes(context.task);
      return extend?.(context) ?? context;
    };
  }
}
