// Runs Boost.Test binaries in the engine. Both `run` and `exec --jobs` call this.

import type { Reporter } from "../run/events.js";
import type { RunOptions } from "../run/options.js";
import type { Exit } from "../run/process/exit.js";
import type { Processes } from "../run/process/processes.js";
import { junitReporter } from "../run/reporters/junit.js";
import { summaryReporter } from "../run/reporters/summary.js";
import { terminalReporter } from "../run/reporters/terminal.js";
import { hasRunFailed, type RunResults } from "../run/results.js";
import { runTests } from "../run/run-tests.js";
import { Sink } from "../run/sink.js";
import type { SpawnContext } from "../system/programs.js";
import type { Target } from "./binary.js";
import { SETUP_ERROR, TEST_FAILURE } from "./exit-codes.js";
import { toTestBinary } from "./framework.js";
import { claimJunitName } from "./output-files.js";
import { loggerOf, type Outputs } from "./outputs.js";
import { type Failures, selectFailures } from "./rerun/failures.js";

export interface BoostRunRequest extends SpawnContext {
  options: RunOptions;
  outputs: Outputs;
  slowest?: number | undefined;
  list(processes: Processes): Promise<Target[]>;
  /** Called before the summary is written. */
  onFinished?(targets: readonly Target[], results: RunResults): void;
  rerunCommand(failures: Failures): string[];
}

export function exitOf(results: RunResults, { countsFailures }: Outputs): Exit {
  if (results.interruption) return results.interruption;
  if (results.errors.some(({ isSetup }) => isSetup)) return SETUP_ERROR;
  return hasRunFailed(results, countsFailures) ? TEST_FAILURE : 0;
}

export async function runBoostTests(request: BoostRunRequest): Promise<Exit> {
  const { options, outputs, cwd, env } = request;
  const [text, junit] = [loggerOf(outputs, "HRF"), loggerOf(outputs, "JUNIT")];
  const levels = { shown: text?.level ?? "nothing", junit: junit?.level };
  let targets: Target[] = [];
  const rerunCommand = (results: RunResults): string[] | undefined => {
    const failures = selectFailures(targets, results);
    return failures && request.rerunCommand(failures);
  };
  const results = await runTests({
    options,
    async list(processes) {
      targets = await request.list(processes);
      return targets.map((target) => target.delegate?.(target) ?? toTestBinary(target, levels));
    },
    reporters(store) {
      const junitSink =
        junit && (junit.sink || claimJunitName(targets[0]?.binary.root.name ?? "", cwd));
      const junitReporters = junitSink === undefined ? [] : [junitReporter(junitSink, cwd, store)];
      const terminal = terminalReporter(options.showOutput, text && new Sink(text.sink, cwd), env);
      const summary = summaryReporter({
        sink: outputs.reportSink,
        cwd,
        isQuiet: !outputs.hasReport,
        showsTime: options.showOutput !== "all",
        slowest: request.slowest ?? 0,
        rerunCommand,
      });
      const recorder: Reporter = (event) => {
        if (event.type === "run-finished") request.onFinished?.(targets, event.results);
      };
      return [recorder, terminal, ...junitReporters, summary];
    },
  });
  return exitOf(results, outputs);
}
