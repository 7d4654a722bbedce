// Shows a run while it lasts: the output of each process in one piece, and the progress.

import { isatty } from "node:tty";
import { formatDiagnostics } from "../../config/diagnostics/format.js";
import { displayWidth, printable } from "../../config/diagnostics/text.js";
import type { Node } from "../../select/tree.js";
import type { Environment } from "../../system/platform.js";
import { STDERR, STDOUT, usesColor } from "../../system/terminal.js";
import type { ProcessFinished, Reporter, RunEvent, RunningProcess } from "../events.js";
import type { ShowOutput } from "../options.js";
import { caseLabel, type Verdict } from "../results.js";
import { buffered, Sink } from "../sink.js";

const CLEAR_LINE = "\r\x1b[K";
/** A terminal names a case that has run for this long. A CI log does so after each minute. */
const SLOW_MS = 2000;
const MINUTE_MS = 60_000;
const REDRAW_MS = 90;

type Progress = Extract<RunEvent, { type: "progress" }>;

function runningText({ label, ms }: RunningProcess): string {
  return printable(`${label} (${Math.floor(ms / 1000)}s)`);
}

/** A line that wraps could not be cleared, and a wide character takes two columns. */
function fitted(line: string, columns: number): string {
  let shown = "";
  for (const character of line) {
    if (displayWidth(shown + character) > columns) break;
    shown += character;
  }
  return shown;
}

function progressLine({ running, count }: Progress): string {
  const { done, total, failed } = count();
  const slow = running.filter(({ ms }) => ms >= SLOW_MS).map(runningText);
  const line = `${done}/${total} cases, ${failed} failed${slow[0] ? `; running: ${slow.join(", ")}` : ""}`;
  return fitted(line, (process.stderr.columns || 80) - 1);
}

/** `log` receives the framework's log, and is closed at the end. */
export function terminalReporter(
  showOutput: ShowOutput,
  log: Sink | undefined,
  env: Environment,
): Reporter {
  const [stdout, stderr] = [new Sink("stdout"), new Sink("stderr")];
  const isTerminal = isatty(STDERR) && env.TERM !== "dumb" && showOutput !== "live";
  /** The minute in which each slow case was last named. */
  const named = new WeakMap<object, number>();
  let drawnAt = -Infinity;
  let queue = Promise.resolve();
  let pending = 0;
  let failure: unknown;

  /** Writes in the order of the calls, on a line without the progress. */
  function enqueue(...writes: [Sink | undefined, Iterable<string | Uint8Array>][]): Promise<void> {
    pending++;
    drawnAt = -Infinity;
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
    if (!isTerminal || pending > 0 || performance.now() - drawnAt < REDRAW_MS) return undefined;
    const written = enqueue([stderr, [progressLine(progress)]]);
    drawnAt = performance.now();
    return written;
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
      case "warning":
        return enqueue([
          stderr,
          [formatDiagnostics([event.diagnostic], { color: usesColor(STDERR, env) })],
        ]);
      case "log":
        return enqueue([log, event.texts]);
      case "process-finished": {
        const { output, result, verdicts } = event;
        if (showOutput === "failures") {
          const failures = failureTexts(event, usesColor(STDOUT, env));
          // A log on stdout or stderr would repeat the failures.
          return enqueue(
            [stdout, buffered(failures)],
            [log?.isStream ? undefined : log, buffered(result.log(verdicts))],
          );
        }
        return enqueue(
          [stdout, output.stdout.chunks()],
          [stderr, output.stderr.chunks()],
          [log, buffered(result.log(verdicts))],
        );
      }
      case "run-finished":
        return finish();
    }
  };
}

const RED = "\x1b[1;31m";
const RESET = "\x1b[0m";

function titleOf(
  binary: string | undefined,
  node: Node | undefined,
  verdict: Verdict | undefined,
): string {
  if (!node) return `output of ${binary ?? "the program"} outside test cases`;
  const label = caseLabel(binary, node.path);
  if (verdict?.status !== "failed") return `output of ${label}`;
  return `${verdict.isTimeout ? "TIMEOUT" : "FAIL"} ${label}${verdict.cause ? ` (${verdict.cause})` : ""}`;
}

/** The output of each failed case, under a heading that it gets even if it printed nothing. */
function* failureTexts(
  { binary, result, verdicts }: ProcessFinished,
  hasColor: boolean,
): Iterable<string> {
  const heading = (node: Node | undefined): string => {
    const line = `--- ${printable(titleOf(binary, node, node && verdicts.get(node)))} ---`;
    return hasColor ? `${RED}${line}${RESET}\n` : `${line}\n`;
  };
  const shown = new Set<Node | undefined>();
  // If the log does not show where a case starts, the only case of a process gets all its output.
  const [only] = result.visibility !== "progress" && verdicts.size === 1 ? verdicts.keys() : [];
  for (const { node = only, text } of result.failureSections(verdicts)) {
    yield `${only && shown.has(only) ? "" : heading(node)}${text}\n`;
    shown.add(node);
  }
  // When a fixture fails, its output stands for all the cases of its suite.
  for (const [node, { status, isOutside }] of verdicts)
    if (status === "failed" && !shown.has(node) && !(isOutside && verdicts.size > 1))
      yield `${heading(node)}\n`;
}
