// Boost.Test as the run engine sees it: the command for a batch, and the parser for its output.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../config/diagnostics/diagnostic.js";
import { clip, oneLine, quoted } from "../config/diagnostics/text.js";
import { formatFilter } from "../config/values/filter-syntax.js";
import { readRange } from "../run/excerpt.js";
import type {
  BatchRequest,
  OutputParser,
  PreparedBatch,
  ProcessResult,
  Stop,
  TestBinary,
} from "../run/framework.js";
import type { Exit } from "../run/process/exit.js";
import { sizeError } from "../run/process/program.js";
import { textLeftIn } from "../run/temporary-directory.js";
import { runningOrder } from "../select/order.js";
import type { Node } from "../select/tree.js";
import { findExecutable } from "../system/programs.js";
import { filterFor, loggerSet, rejectGarbled, type Target, withSettings } from "./binary.js";
import { describeEnding, type Evidence, visibilityOf } from "./output/ending.js";
import { isAtLeast } from "./output/log-text.js";
import { readReport } from "./output/report.js";
import { failureSections, shownLog } from "./output/shown.js";
import { TextLog } from "./output/text-log.js";
import { mayHideFailures } from "./output/units.js";
import { judge } from "./output/verdicts.js";

export interface LogLevels {
  /** The level of the user's text log. */
  shown: string;
  /** The level of the JUnit file, if there is one. */
  junit: string | undefined;
}

interface BatchFiles {
  log: string;
  report: string;
  logsToStdout: boolean;
}

function wantsPassedChecks({ shown, junit }: LogLevels): boolean {
  return shown === "all" || junit === "all";
}

function buildInfoText(info: ReadonlyMap<string, string>): string {
  return Array.from(info, ([name, value]) => `${name.padEnd(8)}: ${value}\n`).join("");
}

function whyUnreported({ report }: Evidence, hasLog: boolean, reportText: string): string {
  if (!hasLog) return ": it did not open the log in the temporary directory";
  const printed = report ? "" : clip(oneLine(reportText), 200);
  return printed && `: ${printed}`;
}

/** `shownInfo` has the build information that earlier processes have shown. */
function parserFor(
  root: Node,
  cases: readonly Node[],
  files: BatchFiles,
  levels: LogLevels,
  shownInfo: Set<string>,
): OutputParser {
  const log = new TextLog(root, {
    shownLevel: levels.shown,
    hasPassedChecks: wantsPassedChecks(levels),
    needsFailureTexts: levels.junit !== undefined,
    hasTestOutput: files.logsToStdout,
    read: (range) => readRange(files.log, range),
  });

  function* withBuildInfo(texts: Iterable<string>): Iterable<string> {
    const info = buildInfoText(log.buildInfo);
    if (!shownInfo.has(info)) yield info;
    shownInfo.add(info);
    yield* texts;
  }

  function finish(exit: Exit, stop: Stop | undefined): ProcessResult {
    log.end();
    const hasLog = files.logsToStdout
      ? log.units.size > 0 || existsSync(files.report)
      : existsSync(files.log);
    // After a timeout, the report may include cases that ran after the aborted one.
    const reportText = stop?.isTimeout ? "" : textLeftIn(files.report);
    const isRefused = !hasLog || reportText.startsWith("Test setup error");
    const evidence = { exit, log, stop, isRefused, report: readReport(reportText, root) };
    const outcome = { ...judge(cases, evidence), exit };
    const { ending, verdicts, errors } = outcome;
    const ended = [...log.units.values()].filter(({ hasEnded }) => hasEnded);
    return {
      ending,
      description: describeEnding(evidence),
      visibility: visibilityOf(evidence),
      verdicts,
      errors,
      whyUnreported: whyUnreported(evidence, hasLog, reportText),
      failures: () => [...log.units.keys()].flatMap((node) => log.failuresOf(node)?.() ?? []),
      times: new Map(ended.map(({ node, ms }) => [node, ms])),
      properties: new Map(
        Array.from(log.buildInfo, ([name, value]) => [name.toLowerCase(), value]),
      ),
      messagesOf: (node, hasFailed) =>
        files.logsToStdout && hasFailed
          ? ""
          : log.text.of(
              node,
              ({ isError, level }) => !isError && isAtLeast(level, levels.junit ?? "nothing"),
            ),
      outputOf: (node, maxBytes) => log.text.of(node ?? root, () => true, maxBytes),
      log: (verdicts) => withBuildInfo(shownLog(log, { ...outcome, verdicts })),
      failureSections: (verdicts) => failureSections(log, { ...outcome, verdicts }),
    };
  }

  return {
    write: (chunk) => log.write(chunk),
    takeLog: () => withBuildInfo(log.text.takeNew(levels.shown)),
    freeze: () => log.freeze(),
    finish,
  };
}

/** Changes when the file is rebuilt or removed. */
function versionOf(file: string | undefined): string | undefined {
  const stats = file === undefined ? undefined : statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.size} ${stats.mtimeMs}`;
}

export function toTestBinary(target: Target, levels: LogLevels): TestBinary {
  const { name, binary, plan, filters, optionsOf } = target;
  const level = wantsPassedChecks(levels) ? "all" : "test_suite";
  const shownInfo = new Set<string>();
  const program = name ?? binary.command[0] ?? "";
  const file = findExecutable(target.program ?? program, binary);
  const listedVersion = versionOf(file);
  rejectGarbled(target);

  function prepare({
    cases,
    seed,
    directory,
    logsToStdout,
  }: BatchRequest): PreparedBatch | Diagnostic {
    if (versionOf(file) !== listedVersion)
      throw new Error(
        `${quoted(program)} was changed or removed during the run. Finish the build first`,
      );
    const filter = cases === "all" ? filters.map(formatFilter).join(":") : filterFor(target, cases);
    const tooLong = sizeError("--run_test", filter, "Use fewer filters, or fewer dependencies.");
    if (tooLong) return tooLong;
    const files = { log: join(directory, "log"), report: join(directory, "report"), logsToStdout };
    const invocation = withSettings(target, {
      run_test: filter || undefined,
      random: String(seed),
      logger: loggerSet([{ format: "HRF", level, sink: logsToStdout ? "stdout" : files.log }]),
      log_format: undefined,
      log_level: undefined,
      log_sink: undefined,
      output_format: undefined,
      report_format: "XML",
      report_level: "detailed",
      report_sink: files.report,
      result_code: "yes",
      show_progress: "no",
      color_output: "no",
    });
    const expected = cases === "all" ? runningOrder(plan.tree, plan.enabled, seed).cases : cases;
    return {
      ...invocation,
      logFile: files.log,
      parser: parserFor(plan.tree[0], expected, files, levels, shownInfo),
    };
  }

  return {
    name,
    invocation: binary,
    plan,
    optionsOf,
    processTimeoutMs: target.processTimeoutMs,
    needsWholeRun: mayHideFailures(plan.tree),
    prepare,
  };
}
