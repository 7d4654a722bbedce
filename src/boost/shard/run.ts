// Runs one shard of a binary in one process, which writes its own logs and report. One more log,
// in a format that the user does not use, shows whether the process ran what the plan says.

import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Diagnostic, warning } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import type { Logger } from "../../config/values/loggers.js";
import { type ReadRange, readRange } from "../../run/excerpt.js";
import { DEFAULT_OPTIONS } from "../../run/options.js";
import { streamsFor } from "../../run/process/descriptors.js";
import { type Exit, endingText } from "../../run/process/exit.js";
import { runProgram, sizeError } from "../../run/process/program.js";
import { junitLines } from "../../run/reporters/junit.js";
import { summaryText } from "../../run/reporters/summary.js";
import { terminalReporter } from "../../run/reporters/terminal.js";
import {
  addError,
  addPlannedSkips,
  type BinaryResults,
  countCases,
  emptyResults,
  type RunResults,
  type Verdict,
} from "../../run/results.js";
import { runTests } from "../../run/run-tests.js";
import { Sink, writeSink } from "../../run/sink.js";
import { textLeftIn, withTemporaryDirectory } from "../../run/temporary-directory.js";
import { narrowPlan, skippedCasesToCheck, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { STDERR, write } from "../../system/terminal.js";
import { filterFor, rejectGarbled, type Target, withSettings } from "../binary.js";
import { SETUP_ERROR } from "../exit-codes.js";
import { toTestBinary } from "../framework.js";
import type { Evidence } from "../output/ending.js";
import type { ProcessLog } from "../output/log.js";
import { TextLog } from "../output/text-log.js";
import { mayHideFailures } from "../output/units.js";
import { judge } from "../output/verdicts.js";
import { claimJunitName } from "../output-files.js";
import { loggerOf, type Outputs } from "../outputs.js";
import { exitOf } from "../run.js";
import { isFileSink } from "../sinks.js";
import { type JunitEntry, readJunitLog } from "./junit-log.js";
import { logSettings, takeOutputs } from "./settings.js";
import { readXmlLog } from "./xml-log.js";

const CHUNK_BYTES = 1024 * 1024;

/** Writes the files of a shard that has no cases. */
export async function writeEmptyLogs(
  { binary, plan }: Target,
  outputs: Outputs,
  sinks: readonly string[],
): Promise<void> {
  const { cwd, root } = binary;
  for (const sink of sinks.filter(isFileSink)) await writeSink(sink, cwd, []);
  const junit = loggerOf(outputs, "JUNIT");
  const lines = junitLines({ binaries: [emptyResults(undefined, plan)], errors: [] });
  if (junit) await writeSink(junit.sink || claimJunitName(root.name, cwd), cwd, lines);
}

/**
 * `isSilenced` is true if the program changed its own log, for example with `set_threshold_level`.
 * An incomplete log then does not mean that the process ended early.
 */
function readExtraLog(
  logger: Logger | undefined,
  root: Node,
): { log: ProcessLog; isSilenced: boolean } {
  const file = logger?.sink ?? "";
  const size = existsSync(file) ? statSync(file).size : undefined;
  const read: ReadRange = (range) => readRange(file, range);
  let log: ProcessLog;
  if (logger?.format === "XML") log = readXmlLog(textLeftIn(file), root);
  else {
    const text = new TextLog(root, {
      shownLevel: "nothing",
      hasPassedChecks: false,
      hasTestOutput: false,
      read,
    });
    for (let start = 0; start < (size ?? 0); start += CHUNK_BYTES)
      text.write(read({ start, end: start + CHUNK_BYTES }));
    log = text;
  }
  if (!size) return { log, isSilenced: size === undefined };
  const isClosed = read({ start: Math.max(0, size - 10), end: size }).toString() === "</TestLog>";
  return { log, isSilenced: !log.isComplete && (isClosed || !log.showsProgress) };
}

function verdictOfEntry({ failures, isSkipped }: JunitEntry, { unit }: Node): Verdict {
  if (failures.length > 0 && !unit.expectedFailures) return { status: "failed" };
  return { status: isSkipped ? "skipped" : "passed" };
}

/** Records what the extra log and the binary's JUnit file show. */
function recordShard(
  results: BinaryResults,
  cases: readonly Node[],
  evidence: Evidence,
  entries: ReadonlyMap<Node, JunitEntry>,
): void {
  const { log, exit } = evidence;
  // An XML log is written in blocks, so one that is cut short does not show where the process ended.
  const { verdicts, errors } = judge(cases, { ...evidence, stop: log.isComplete ? undefined : {} });
  for (const each of log.isComplete ? errors : []) addError(results, each);
  for (const node of cases) {
    const [entry, logged] = [entries.get(node), verdicts.get(node)];
    let verdict = logged;
    if (!log.isComplete && (!logged || logged.isOutside))
      verdict = entry && verdictOfEntry(entry, node);
    // A line of the log that may be a message needs the exit code or the JUnit file to confirm it.
    const isConfirmed = exit !== 0 || (entry && verdictOfEntry(entry, node).status === "failed");
    if (!verdict || (verdict.isUncertain && !isConfirmed)) continue;
    const { ms, assertions, failures } = entry ?? {};
    const details = entry &&
      !verdict.isOutside && { ms, assertions, ...(failures?.[0] && { failures: () => failures }) };
    results.verdicts.set(node, { ...verdict, ...details });
  }
}

/** If a process exited with 0 without reporting some of its cases, runs those again. */
async function confirm(
  target: Target,
  results: BinaryResults,
  unproven: readonly Node[],
): Promise<RunResults> {
  const { plan } = results;
  const cases = withDependencies(plan, unproven.length > 0 ? unproven : plan.cases.slice(0, 1));
  const narrowed = { ...target, plan: { ...narrowPlan(plan, cases), skipped: [] } };
  const again = await runTests({
    options: DEFAULT_OPTIONS,
    list: async () => [toTestBinary(narrowed, { shown: "error", junit: "nothing" })],
    reporters: () => [terminalReporter("all", new Sink("stderr"), target.binary.env)],
  });
  for (const [node, verdict] of again.binaries[0]?.verdicts ?? [])
    results.verdicts.set(node, verdict);
  for (const each of again.binaries[0]?.errors ?? []) addError(results, each);
  return { ...again, binaries: [results] };
}

async function runShardIn(
  directory: string,
  target: Target,
  report: (diagnostics: readonly Diagnostic[]) => void,
): Promise<Exit> {
  const { plan, binary } = target;
  const { cwd } = binary;
  const cases = [...plan.cases, ...withDependencies(plan, skippedCasesToCheck(plan))];
  const filter = filterFor(target, cases);
  const tooLong = sizeError("--run_test", filter, "Use more shards, or fewer filters.");
  if (tooLong) exitWith(SETUP_ERROR, [tooLong]);

  const { bare, texts, outputs } = takeOutputs(target);
  const junit = loggerOf(outputs, "JUNIT");
  const junitSink = junit && (junit.sink || claimJunitName(binary.root.name, cwd));
  // A binary in a container may see the user's file, but not our temporary directory.
  const canReadBack = junitSink && isFileSink(junitSink) && !/[,:]/.test(junitSink);
  const junitFile = canReadBack ? junitSink : join(directory, "junit");
  if (junit) await writeSink(junitFile, cwd, []);
  const format = ["HRF", "XML"].find((each) => !loggerOf(outputs, each));
  const extra = format ? [{ format, level: "test_suite", sink: join(directory, "log") }] : [];
  const userLoggers = outputs.loggers.map((each) =>
    each === junit ? { ...each, sink: junitFile } : each,
  );
  const { command, env } = withSettings(bare, {
    ...texts,
    ...logSettings([...userLoggers, ...extra]),
    output_format: undefined,
    run_test: filter || undefined,
    random: plan.seed === 0 ? undefined : String(plan.seed),
  });
  const startedAt = new Date();
  const exit = await runProgram(command, {
    env,
    cwd,
    stdio: streamsFor([...command, ...Object.values(env)]),
  });

  const { log, isSilenced } = readExtraLog(extra[0], plan.tree[0]);

  const { entries, properties } = readJunitLog(
    junit ? textLeftIn(resolve(cwd, junitFile)) : "",
    plan.tree,
    new Set(cases),
  );
  const shard = { ...emptyResults(undefined, plan), properties };
  recordShard(shard, cases, { log, exit, isExitMuted: !outputs.countsFailures }, entries);
  addPlannedSkips(shard);
  const unproven = plan.cases.filter((node) => !shard.verdicts.has(node));
  const mayHide = !log.isComplete && mayHideFailures(plan.tree);
  let results: RunResults = { binaries: [shard], errors: [] };
  if (exit !== 0) {
    const cause = `${endingText(exit)}, and did not report this case`;
    for (const node of unproven) shard.verdicts.set(node, { status: "failed", cause });
    if (countCases([shard]).failed === 0) addError(shard, { message: endingText(exit) });
  } else if (isSilenced && !mayHide) {
    for (const node of unproven) shard.verdicts.set(node, { status: "passed" });
    const message =
      "this binary redirects its log, so runparams cannot see which cases ran, and judges the shard by its exit code";
    if (unproven.length > 0) report([warning("no-evidence", message)]);
  } else if (unproven.length > 0 || mayHide) {
    results = await confirm(bare, shard, unproven);
  }

  const messagesOf = (node: Node): string => entries.get(node)?.messages ?? "";
  if (junitSink) await writeSink(junitSink, cwd, junitLines(results, { startedAt, messagesOf }));
  const judged = exitOf(results, outputs);
  if (exit === 0 && judged !== 0) write(STDERR, summaryText(results));
  return exit || judged;
}

export function runShard(
  target: Target,
  report: (diagnostics: readonly Diagnostic[]) => void,
): Promise<Exit> {
  rejectGarbled(target);
  return withTemporaryDirectory((directory) => runShardIn(directory, target, report));
}
