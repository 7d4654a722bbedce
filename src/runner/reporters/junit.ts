// Writes the results of a run as one JUnit file.

import type { Logger } from "../../config/values/loggers.js";
import { plannedCases } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { isAtLeast } from "../results/log-text.js";
import type {
  BinaryResults,
  CaseResult,
  Failure,
  RunError,
  RunResults,
} from "../results/results.js";
import type { Store } from "../results/store.js";
import type { ProcessFinished, Reporter } from "./events.js";
import { writeSink } from "./sink.js";
import { type Attributes, element, escapeXml, startTag } from "./xml.js";

interface Details {
  startedAt: Date;
  /** What a case logged, apart from its failures. */
  messagesOf(node: Node): string;
}

const MAX_REPEATED_LENGTH = 4096;
const NOT_RUN: CaseResult = { status: "skipped", cause: "not run, since the run was stopped" };

export function junitName({ unit }: Node): string {
  return unit.name.replaceAll("/", ".").replaceAll(" ", "_");
}

export function className({ parent }: Node): string {
  if (!parent?.parent) return "";
  return [className(parent), junitName(parent)].filter(Boolean).join(".");
}

/** A cause, such as a crash or a timeout, comes first, and includes the errors that it led to. */
function failuresOf({ cause, failures: read, isTimeout }: CaseResult): readonly Failure[] {
  const failures = read?.() ?? [];
  if (cause === undefined && failures[0]) return failures;
  const message = cause ?? "the test case failed";
  const text = `${message}\n${wholeText(failures)}`;
  if (cause === undefined) return [{ kind: "failure", type: "failure", message, text }];
  const type = isTimeout ? "timeout" : "process error";
  return [{ kind: "error", type, message, text, location: locationOf(failures) }];
}

function wholeText(failures: readonly Failure[]): string {
  return failures.map(({ text }) => text).join("");
}

function locationOf(failures: readonly Failure[]): Failure["location"] {
  return failures.find(({ location }) => location)?.location;
}

function outputElements(stdout = "", stderr = ""): string[] {
  const streams = Object.entries({ "system-out": stdout, "system-err": stderr });
  return streams.flatMap(([name, text]) => (text ? element(name, {}, escapeXml(text)) : []));
}

/** GitLab shows only the text of the first element. So that has `all` texts, and the others only a short one. */
function failureElement(
  { kind, message, type, text }: Failure,
  all: readonly Failure[] | undefined,
): string {
  const shown = all ? wholeText(all) : text.length <= MAX_REPEATED_LENGTH && text;
  return element(kind, { message, type }, escapeXml(shown || message));
}

/** An earlier try, as Maven Surefire writes it. */
function retryElement(name: string, verdict: CaseResult): string {
  const failures = failuresOf(verdict);
  const trace = element("stackTrace", {}, escapeXml(wholeText(failures)));
  const output = outputElements(verdict.output?.stdout, verdict.output?.stderr);
  return element(
    name,
    { message: failures[0]?.message, type: failures[0]?.type },
    trace + output.join(""),
  );
}

/** A case, or an error outside the cases, which has only a name. */
type Entry = [Node | string, CaseResult];

function attributesOf([node, { assertions, ms = 0 }]: Entry): Attributes {
  if (typeof node === "string") return { name: node, time: 0 };
  const { file, line } = node.unit;
  return {
    assertions,
    classname: className(node),
    name: junitName(node),
    time: (ms / 1000).toFixed(6),
    file,
    line: file && line,
  };
}

function caseElement(entry: Entry, { messagesOf }: Details): string {
  const [, verdict] = entry;
  const node = typeof entry[0] === "string" ? undefined : entry[0];
  const { status, cause, earlier = [], output } = verdict;
  const hasFailed = status === "failed";
  const failures = hasFailed ? failuresOf(verdict) : [];
  // A CI server would take the expected failures of a passing case for real ones.
  const prefix = node?.unit.expectedFailures ? "Expected: " : "";
  const expected = hasFailed ? [] : (verdict.failures?.() ?? []).map(({ text }) => prefix + text);
  const children = [
    ...failures.map((failure, at) => failureElement(failure, at === 0 ? failures : undefined)),
    ...(status === "skipped" ? [element("skipped", { message: cause })] : []),
    ...earlier.map((each) => retryElement(hasFailed ? "rerunFailure" : "flakyFailure", each)),
    ...outputElements(
      [node && messagesOf(node), ...expected, output?.stdout].join(""),
      output?.stderr,
    ),
  ];
  return `${element("testcase", { ...attributesOf(entry), ...locationOf(failures) }, children.join("\n"))}\n`;
}

interface Suite {
  name: string;
  /** There may be a million, so they are made when they are needed. */
  entries(): Iterable<Entry>;
  properties?: ReadonlyMap<string, string>;
}

function errorEntries(errors: readonly RunError[]): Entry[] {
  return errors.map(({ message, failures, output }, at) => [
    `process-${at + 1}`,
    { status: "failed", cause: message, failures, output },
  ]);
}

function suiteOf(
  { binary, cases, errors, properties }: BinaryResults,
  ofRun: readonly RunError[],
): Suite {
  const nodes = plannedCases(binary.plan).sort((a, b) => a.id - b.id);
  function* entries(): Iterable<Entry> {
    for (const node of nodes) yield [node, cases.get(node) ?? NOT_RUN];
    yield* errorEntries([...errors, ...ofRun]);
  }
  return { name: binary.name, entries, properties };
}

function totalsOf(suites: readonly Suite[]): Attributes {
  const totals = { tests: 0, skipped: 0, errors: 0, failures: 0, time: 0 };
  for (const { entries } of suites)
    for (const [, result] of entries()) {
      totals.tests++;
      totals.time += (result.ms ?? 0) / 1000;
      if (result.status === "skipped") totals.skipped++;
      if (result.status === "failed")
        totals[failuresOf(result).some(({ kind }) => kind === "error") ? "errors" : "failures"]++;
    }
  return { ...totals, time: totals.time.toFixed(6) };
}

function* suiteLines(suite: Suite, id: number, details: Details): Iterable<string> {
  const { name, entries, properties = [] } = suite;
  const { time, ...counts } = totalsOf([suite]);
  // The JUnit schema has no time zone and no fraction of a second. This is UTC.
  const timestamp = details.startedAt.toISOString().slice(0, 19);
  yield `${startTag("testsuite", { ...counts, id, name, time, timestamp })}\n`;
  const lines = Array.from(
    properties,
    ([name, value]) => `${element("property", { name: name.toLowerCase(), value })}\n`,
  );
  if (lines.length > 0) yield `<properties>\n${lines.join("")}</properties>\n`;
  for (const entry of entries()) yield caseElement(entry, details);
  yield "</testsuite>\n";
}

export function* junitLines(
  { binaries, errors }: RunResults,
  details: Details = { startedAt: new Date(), messagesOf: () => "" },
): Iterable<string> {
  // The errors of the run itself go into the first suite.
  const suites = binaries.map((each, at) => suiteOf(each, at === 0 ? errors : []));
  if (!suites[0] && errors[0])
    suites.push({ name: "runparams", entries: () => errorEntries(errors) });
  yield `<?xml version="1.0" encoding="UTF-8"?>\n${startTag("testsuites", totalsOf(suites))}\n`;
  for (const [id, suite] of suites.entries()) yield* suiteLines(suite, id, details);
  yield "</testsuites>\n";
}

/** Replaces the file of an earlier run with a failure, which stays if this run never ends. */
export function writeUnfinishedJunit(sink: string, cwd: string): Promise<void> {
  const errors = [
    { message: "the run did not start or did not finish; see the output of runparams" },
  ];
  return writeSink(sink, cwd, junitLines({ binaries: [], errors }));
}

/** The totals of the file come first, so the messages of the cases wait in the store. */
export function junitReporter({ level, sink }: Logger, cwd: string, store: Store): Reporter {
  const startedAt = new Date();
  const messages = new Map<Node, () => string>();
  const messagesOf = (node: Node): string => messages.get(node)?.() ?? "";

  function saveMessages({ attempt, child: { log } }: ProcessFinished): void {
    for (const node of log.text.nodes()) {
      const { status } = attempt.outcomes.get(node) ?? {};
      if (status !== "failed" && (!status || messages.has(node))) continue;
      const text = log.text.of(
        node,
        (segment) => !segment.isError && isAtLeast(segment.level, level),
      );
      if (text !== "") messages.set(node, store.keep(text));
    }
  }

  return (event) => {
    if (event.type === "process-finished") saveMessages(event);
    if (event.type !== "run-finished") return undefined;
    return writeSink(sink, cwd, junitLines(event.results, { startedAt, messagesOf }));
  };
}
