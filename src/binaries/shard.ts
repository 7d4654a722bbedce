// Runs one shard of a binary, and leaves a JUnit file that holds that shard's cases alone.

import { join, resolve } from "node:path";
import { stop } from "../diagnostics/stop.js";
import type { Plan } from "../select/plan.js";
import type { Environment } from "../sources/setting.js";
import { streamsFor } from "./descriptors.js";
import { type Exit, exitText, SETUP_ERROR } from "./exit.js";
import { writeSink } from "./outlet.js";
import { ownSettings } from "./own-settings.js";
import { runProgram, sizeFault } from "./program.js";
import { textLeftIn, withScratchFolder } from "./scratch.js";
import { isFileSink } from "./sinks.js";
import { filterTextFor, junitLoggerOf, loggerSet, type SplitRun, startJunit } from "./split-run.js";

function shardJunit(plan: Plan, written: string, exit: Exit): string {
  const report = startJunit(plan);
  report.take(written, new Set(plan.cases));
  const ending = `the process ended with ${exitText(exit)}`;
  for (const node of plan.cases.filter((each) => !report.has(each))) {
    report.confirm(node, { status: "failed", cause: `${ending}, and did not report this case` });
  }
  if (exit !== 0 && !report.hasFailure) report.addFault(ending);
  return report.text();
}

/** Replaces the files of an earlier run, which would otherwise pass for this one's. */
export function leaveEmptyLogs(run: SplitRun, sinks: readonly string[]): void {
  for (const sink of sinks.filter(isFileSink)) writeSink(sink, run.cwd, "");
  const junit = junitLoggerOf(run);
  if (junit) writeSink(junit.sink, run.cwd, startJunit(run.plan).text());
}

export async function runShard(run: SplitRun): Promise<Exit> {
  const { command, plan, cwd, filterVariable } = run;
  const filters = filterTextFor(run, plan);
  const fault = sizeFault(filterVariable, filters, "Use more shards, or fewer filters.");
  if (fault) stop(SETUP_ERROR, [fault]);
  const start = (variables: Environment = {}): Promise<Exit> => {
    const env = { ...run.env, ...(filters && { [filterVariable]: filters }), ...variables };
    return runProgram(command, {
      env,
      cwd,
      stdio: streamsFor([...command, ...Object.values(env)]),
    });
  };
  const isOverridden = ownSettings(command, run).some(({ row }) => row.name === "logger");
  const junit = isOverridden ? undefined : junitLoggerOf(run);
  if (!junit) return start();

  const runInto = async (file: string): Promise<Exit> => {
    const loggers = run.loggers.map((each) =>
      each.format === "JUNIT" ? { ...junit, sink: file } : each,
    );
    // If the binary dies before it opens the file, an earlier run must not pass for this one.
    writeSink(file, cwd, "");
    const exit = await start({ BOOST_TEST_LOGGER: loggerSet(loggers) });
    writeSink(junit.sink, cwd, shardJunit(plan, textLeftIn(resolve(cwd, file)), exit));
    return exit;
  };
  // A binary in a container may see the user's file, and not our temporary folder.
  const canReadBack = isFileSink(junit.sink) && !/[,:]/.test(junit.sink);
  return canReadBack
    ? runInto(junit.sink)
    : withScratchFolder((folder) => runInto(join(folder, "junit.xml")));
}
