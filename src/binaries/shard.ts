// Runs one shard of a binary in one process, which writes its own logs and report. One more log,
// in a form that the user has not taken, shows whether the process did what the plan says.

import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { exitWith } from "../diagnostics/exit-error.js";
import { boostTest } from "../presets/boost.js";
import { parse } from "../resolve/parse.js";
import { casesOfSkippedSuites, narrowPlan, withDependencies } from "../select/cases.js";
import { existsSync, join, resolve } from "../system/builtins.js";
import { STDERR, write } from "../system/terminal.js";
import { compile } from "../table/compile.js";
import type { Logger } from "../values/loggers.js";
import { filterFor, loggerSet, refuseGarbled, type Target, withSettings } from "./binary.js";
import { streamsFor } from "./descriptors.js";
import { judge } from "./evidence/judge.js";
import type { ProcessLog } from "./evidence/log.js";
import { TextLog } from "./evidence/text-log.js";
import { mayHideFailures } from "./evidence/units.js";
import { readXmlLog } from "./evidence/xml-log.js";
import { type Exit, endingText, SETUP_ERROR } from "./exit.js";
import { runRounds } from "./jobs.js";
import { isFailure, readEntries } from "./junit/entries.js";
import { junitText } from "./junit/write.js";
import {
  addFault,
  exitCodeFor,
  type Outcomes,
  startOutcomes,
  tallyOf,
  type Verdict,
} from "./outcomes.js";
import { claimJunitName, openOutlet, writeSink } from "./outlet.js";
import { type Outputs, outputsOf, RESERVED_ROWS } from "./outputs.js";
import { ownSettings, withoutOwn } from "./own-settings.js";
import { Display } from "./pool/display.js";
import { PLAIN } from "./pool/options.js";
import { withProcesses } from "./pool/processes.js";
import { runProgram, sizeFault } from "./program.js";
import { textLeftIn, withScratchFolder } from "./scratch.js";
import { isFileSink } from "./sinks.js";
import { summaryText } from "./summary.js";

type Report = (diagnostics: readonly Diagnostic[]) => void;

/** Replaces the files of an earlier run, which would otherwise pass for this one's. */
export function leaveEmptyLogs(
  { binary, plan }: Target,
  { loggers }: Outputs,
  sinks: readonly string[],
): void {
  const { cwd, root } = binary;
  for (const sink of sinks.filter(isFileSink)) writeSink(sink, cwd, "");
  const junit = loggers.find(({ format }) => format === "JUNIT");
  const text = junitText({ binaries: [startOutcomes(undefined, plan)] });
  if (junit) writeSink(junit.sink || claimJunitName(root.name, cwd), cwd, text);
}

/**
 * The settings of output that the binary would get from its variables and its own flags, taken out
 * of both, so that we can add to them.
 */
function takeOutputs(target: Target): {
  bare: Target;
  texts: Record<string, string | undefined>;
  outputs: Outputs;
} {
  const { binary } = target;
  const { command } = binary;
  const table = compile(boostTest);
  const env = { ...binary.env };
  const argv: string[] = [];
  for (const { param, index, words } of ownSettings(command, binary)) {
    const own = command.slice(index, index + words);
    if (own[0]?.startsWith("-")) argv.push(...own);
    else env[param.variable ?? ""] = own[0]?.slice(own[0].indexOf("=") + 1);
  }
  const result = parse(boostTest, { argv, env });
  if (result.status !== "ok")
    return exitWith(SETUP_ERROR, result.status === "error" ? result.diagnostics : []);
  const isSet = (name: string): boolean => Object(result.origins)[name].source !== "default";
  const texts = RESERVED_ROWS.map((name) => [
    name,
    isSet(name) && !name.startsWith("log")
      ? table.byName.get(name)?.type.write(Object(result.config)[name])
      : undefined,
  ]);
  const bare = {
    ...target,
    binary: { ...binary, command: withoutOwn(command, binary, RESERVED_ROWS) },
  };
  return { bare, texts: Object.fromEntries(texts), outputs: outputsOf([table], result, undefined) };
}

interface Witness {
  log: ProcessLog;
  /** The program has taken this log away, so its silence does not mean that the process ended early. */
  isSilenced: boolean;
}

function readWitness(logger: Logger | undefined, { plan }: Target): Witness {
  const text = logger ? textLeftIn(logger.sink) : "";
  const isMissing = !logger || !existsSync(logger.sink);
  const log =
    logger?.format === "XML"
      ? readXmlLog(text, plan.tree[0])
      : new TextLog(plan.tree[0], "nothing");
  if (log instanceof TextLog) log.add(text);
  const isCut =
    !log.isComplete && (text.endsWith("</TestLog>") || (text !== "" && !log.isSpeaking));
  return { log, isSilenced: isMissing || isCut };
}

/** Fills in what the witness and the binary's JUnit text tell. */
function recordShard(outcomes: Outcomes, { log }: Witness, exit: Exit, junit: string): void {
  const { plan, verdicts } = outcomes;
  const { entries, properties } = readEntries(junit, plan.tree, new Set(plan.cases));
  // An XML log is written in blocks, so one that is cut short does not tell where the process ended.
  const seen = judge(plan.cases, { exit, log, stop: log.isComplete ? undefined : {} });
  // Without the steps, its errors belong to no unit either.
  if (!log.isComplete)
    for (const [node, { isOutside }] of seen.verdicts) if (isOutside) seen.verdicts.delete(node);
  for (const fault of log.isComplete ? seen.faults : []) addFault(outcomes, fault);
  outcomes.properties = properties;
  for (const node of plan.cases) {
    const entry = entries.get(node);
    const hasFailed = entry?.parts.some(isFailure) && !node.unit.expectedFailures;
    const isSkipped = entry?.parts.some(({ tag }) => tag === "skipped");
    const listed: Verdict | undefined =
      entry && !log.isComplete
        ? { status: hasFailed ? "failed" : isSkipped ? "skipped" : "passed" }
        : undefined;
    const verdict = seen.verdicts.get(node) ?? listed;
    if (verdict && !(verdict.isDoubtful && exit === 0))
      verdicts.set(node, { ...verdict, entry: verdict.isOutside ? undefined : entry });
  }
}

/** Runs the cases again that a process which ended well gave no evidence of. */
async function confirm(
  target: Target,
  outcomes: Outcomes,
  folder: string,
  report: Report,
): Promise<NodeJS.Signals | undefined> {
  const { plan, verdicts } = outcomes;
  const unproven = plan.cases.filter((node) => !verdicts.has(node));
  const cases = withDependencies(plan, unproven.length > 0 ? unproven : plan.cases.slice(0, 1));
  const { cwd, env } = target.binary;
  const options = { ...PLAIN, jobs: 1, logLevel: "error", junitLevel: undefined, report };
  const display = new Display(openOutlet("stderr", cwd), env);
  const { binaries, interruption } = await withProcesses((processes) =>
    runRounds([{ ...target, plan: { ...narrowPlan(plan, cases), skipped: [] } }], 1, {
      options,
      processes,
      display,
      folder,
    }),
  );
  for (const [node, verdict] of binaries[0]?.verdicts ?? []) verdicts.set(node, verdict);
  for (const fault of binaries[0]?.faults ?? []) addFault(outcomes, fault);
  return interruption;
}

export async function runShard(target: Target, report: Report): Promise<Exit> {
  const { plan, binary } = target;
  const { cwd } = binary;
  refuseGarbled(target);
  const filter = filterFor(target, [...plan.cases, ...casesOfSkippedSuites(plan)]);
  const fault = sizeFault("--run_test", filter, "Use more shards, or fewer filters.");
  if (fault) exitWith(SETUP_ERROR, [fault]);
  const { bare, texts, outputs } = takeOutputs(target);
  return withScratchFolder(async (folder) => {
    const junit = outputs.loggers.find(({ format }) => format === "JUNIT");
    const junitSink = junit && (junit.sink || claimJunitName(binary.root.name, cwd));
    // A binary in a container may see the user's file, and not our temporary folder.
    const canReadBack = junitSink && isFileSink(junitSink) && !/[,:]/.test(junitSink);
    const junitFile = canReadBack ? junitSink : join(folder, "junit");
    // If the binary dies before it opens the file, an earlier run must not pass for this one.
    if (junit) writeSink(junitFile, cwd, "");
    const free = ["HRF", "XML"].find(
      (each) => !outputs.loggers.some(({ format }) => format === each),
    );
    const extra = free ? [{ format: free, level: "test_suite", sink: join(folder, "log") }] : [];
    const loggers = [
      ...outputs.loggers.map((each) => (each === junit ? { ...each, sink: junitFile } : each)),
      ...extra,
    ];
    // A logger cannot name a file with these marks, so such a log goes the binary's plain way.
    const odd = loggers.find(({ sink }) => /,|:(?![/\\])/.test(sink));
    const logs = odd
      ? { log_format: odd.format, log_level: odd.level, log_sink: odd.sink }
      : { logger: loggerSet(loggers) };
    const random = plan.seed === 0 ? undefined : String(plan.seed);
    const { command, env } = withSettings(bare, {
      ...texts,
      ...logs,
      output_format: undefined,
      run_test: filter || undefined,
      random,
    });
    const exit = await runProgram(command, {
      env,
      cwd,
      stdio: streamsFor([...command, ...Object.values(env)]),
    });

    const outcomes = startOutcomes(undefined, plan);
    const witness = readWitness(extra[0], target);
    recordShard(outcomes, witness, exit, junit ? textLeftIn(resolve(cwd, junitFile)) : "");
    const unproven = plan.cases.filter((node) => !outcomes.verdicts.has(node));
    const mayHide = !witness.log.isComplete && mayHideFailures(plan.tree);
    let interruption: NodeJS.Signals | undefined;
    if (exit !== 0) {
      const cause = `${endingText(exit)}, and did not report this case`;
      for (const node of unproven) outcomes.verdicts.set(node, { status: "failed", cause });
      if (tallyOf([outcomes]).failed === 0) addFault(outcomes, { message: endingText(exit) });
    } else if (witness.isSilenced && !mayHide) {
      for (const node of unproven) outcomes.verdicts.set(node, { status: "passed" });
      const message =
        "no log of ours follows the cases of this binary, so the shard is judged by its exit code";
      if (unproven.length > 0) report([warning("no-evidence", message)]);
    } else if (unproven.length > 0 || mayHide) {
      interruption = await confirm(bare, outcomes, folder, report);
    }
    const record = { binaries: [outcomes], interruption };
    if (junitSink) writeSink(junitSink, cwd, junitText(record));
    const own = exitCodeFor(record, outputs.showsFailures);
    if (exit === 0 && own !== 0) write(STDERR, summaryText(record, undefined));
    return interruption ?? (exit || own);
  });
}
