// Shows a run while it lasts: the output of each process in one piece, and the progress.

import { isatty } from "node:tty";
import { formatDiagnostics } from "../../config/diagnostics/format.js";
import { printable } from "../../config/diagnostics/text.js";
import { STDERR, STDOUT, usesColor } from "../../system/terminal.js";
import { caseLabel } from "../binary.js";
import type { TestProcess } from "../process/test-process.js";
import { countCases, countsText } from "../results/results.js";
import { exitOfBinary } from "../results/verdict.js";
import type { Settings } from "../settings.js";
import type { ProcessFinished, Progress, Reporter } from "./events.js";
import { failureTexts, logTexts, singleTexts } from "./output.js";
import { loggerOf } from "./outputs.js";
import { buffered, Sink } from "./sink.js";
import { timeText } from "./summary.js";

const CLEAR_LINE = "\r\x1b[K";
/** A terminal shows the time of a case that has run for this long. A CI log names it after each minute. */
const SLOW_MS = 2000;
const MINUTE_MS = 60_000;

type Write = [Sink | undefined, Iterable<string | Uint8Array>];

function runningText({ label, ms }: Progress["running"][number]): string {
  return printable(ms < SLOW_MS ? label : `${label} (${Math.floor(ms / 1000)}s)`);
}

/** The case that has run for longest comes first. */
function progressLine({ running, done, total, failed }: Progress): string {
  const texts = running.toSorted((a, b) => b.ms - a.ms).map(runningText);
  return `${done}/${total} cases, ${failed} failed${texts[0] ? `; running: ${texts.join(", ")}` : ""}`;
}

export async function terminalReporter({ outputs, env, cwd }: Settings): Promise<Reporter> {
  const { show } = outputs;
  const { level = "nothing", sink } = loggerOf(outputs, "HRF") ?? {};
  const [stdout, stderr, log] = [
    new Sink("stdout"),
    new Sink("stderr"),
    sink ? new Sink(sink, cwd) : undefined,
  ];
  const isTerminal = isatty(STDERR) && env.TERM !== "dumb" && show !== "live";
  const truncate = isTerminal ? (await import("cli-truncate")).default : undefined;
  /** The minute in which each slow case was last named. */
  const named = new WeakMap<object, number>();
  const shownInfo = new Set<string>();
  let queue = Promise.resolve();
  let pending = 0;
  let failure: unknown;

  /** Writes in the order of the calls, on a line without the progress. */
  function enqueue(...writes: Write[]): Promise<void> {
    pending++;
    const written = queue.then(async () => {
      if (isTerminal) await stderr.write([CLEAR_LINE]);
      for (const [sink, pieces] of writes) await sink?.write(pieces);
    });
    queue = written
      .catch((thrown) => {
        failure ??= thrown;
      })
      .finally(() => pending--);
    return written;
  }

  function showProgress(progress: Progress): Promise<void> | undefined {
    const slow = progress.running.filter(
      ({ step, ms }) => Math.floor(ms / MINUTE_MS) > (named.get(step) ?? 0),
    );
    for (const { step, ms } of slow) named.set(step, Math.floor(ms / MINUTE_MS));
    if (slow.length > 0)
      return enqueue([stderr, slow.map((each) => `still running: ${runningText(each)}\n`)]);
    if (!truncate || pending > 0) return undefined;
    // A line that wraps could not be cleared.
    return enqueue([
      stderr,
      [truncate(progressLine(progress), (process.stderr.columns || 80) - 1)],
    ]);
  }

  /** The lines of `build_info` are shown once for each binary. */
  function logOf(child: TestProcess, attempt?: ProcessFinished["attempt"]): Write[] {
    const info = Array.from(
      child.log.buildInfo,
      ([name, value]) => `${name.padEnd(8)}: ${value}\n`,
    ).join("");
    const key = caseLabel(child.request.binary.name, info);
    const isNew = !shownInfo.has(key);
    shownInfo.add(key);
    return [
      [log, isNew ? [info] : []],
      [log, buffered(logTexts(child, attempt, level))],
    ];
  }

  function showOutput(child: TestProcess, attempt?: ProcessFinished["attempt"]): Promise<void> {
    const isEnd = attempt !== undefined;
    return enqueue(
      [stdout, child.stdout.takeNew(isEnd)],
      [stderr, child.stderr.takeNew(isEnd)],
      ...logOf(child, attempt),
    );
  }

  /** A line about the run itself, which `report_level=no` turns off. */
  function say(line: string): Promise<void> | undefined {
    return outputs.hasReport ? enqueue([stderr, [`${printable(line)}\n`]]) : undefined;
  }

  async function finish(): Promise<void> {
    await enqueue();
    log?.close();
    if (failure) throw failure;
  }

  return (event) => {
    switch (event.type) {
      case "progress":
        return showProgress(event);
      case "round-started": {
        const { round, rounds, seed } = event;
        const line = `Round ${round} of ${rounds}${seed ? `, with --random=${seed}` : ""}\n`;
        return rounds > 1 ? enqueue([stderr, [line]]) : undefined;
      }
      case "run-started":
        return say(event.text);
      case "binary-finished": {
        const { results, ms } = event;
        const word = exitOfBinary(results) === 0 ? "PASS" : "FAIL";
        return say(
          `${word} ${results.binary.name} (${countsText(countCases([results]))}) in ${timeText(ms)}`,
        );
      }
      case "test-finished": {
        const { status, ms = 0 } = event.outcome;
        return say(`${status.slice(0, 4).toUpperCase()} ${event.name} in ${timeText(ms)}`);
      }
      case "tests-finished":
        return enqueue([
          stdout,
          buffered(singleTexts(event.results, show !== "failures", usesColor(STDOUT, env))),
        ]);
      case "warning":
        return enqueue([
          stderr,
          [formatDiagnostics([event.diagnostic], { color: usesColor(STDERR, env) })],
        ]);
      case "process-running":
        return show === "live" && pending === 0 ? showOutput(event.child) : undefined;
      case "process-finished": {
        const { child, attempt } = event;
        if (show !== "failures") return showOutput(child, attempt);
        // A log on stdout or stderr would repeat the failures.
        return enqueue(
          [stdout, buffered(failureTexts(event, usesColor(STDOUT, env)))],
          ...(log?.isStream ? [] : logOf(child, attempt)),
        );
      }
      case "run-finished":
        return finish();
    }
  };
}
