// Writes the results of a run as one JUnit file.

import { plannedCases } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { ProcessFinished, Reporter } from "../events.js";
import type { BinaryResults, Failure, RunError, RunResults, Verdict } from "../results.js";
import { writeSink } from "../sink.js";
import type { Store } from "../store.js";
import { type Attributes, element, escapeXml, startTag } from "./xml.js";

export interface JunitDetails {
  startedAt: Date;
  /** What a case logged, apart from its failures. */
  messagesOf(node: Node): string;
}

/** A `testcase` element, which is formatted only when it is written. */
interface Entry {
  attributes(): Attributes;
  verdict: Verdict;
  node?: Node;
}

const MAX_REPEATED_LENGTH = 4096;
const NOT_RUN: Verdict = { status: "skipped", cause: "not run, since the run was stopped" };

export function junitName({ unit }: Node): string {
  return unit.name.replaceAll("/", ".").replaceAll(" ", "_");
}

export function className({ parent }: Node): string {
  if (!parent?.parent) return "";
  return [className(parent), junitName(parent)].filter(Boolean).join(".");
}

/** A cause, such as a crash or a timeout, comes first, and includes the errors that it led to. */
function failuresOf({ cause, failures: read, isTimeout }: Verdict): readonly Failure[] {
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
function retryElement(name: string, verdict: Verdict): string {
  const failures = failuresOf(verdict);
  const trace = element("stackTrace", {}, escapeXml(wholeText(failures)));
  const output = outputElements(verdict.output?.stdout, verdict.output?.stderr);
  return element(
    name,
    { message: failures[0]?.message, type: failures[0]?.type },
    trace + output.join(""),
  );
}

function caseElement({ attributes, verdict, node }: Entry, { messagesOf }: JunitDetails): string {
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
  return `${element("testcase", { ...attributes(), ...locationOf(failures) }, children.join("\n"))}\n`;
}

function caseEntries({ plan, verdicts }: BinaryResults): Entry[] {
  return plannedCases(plan)
    .sort((a, b) => a.id - b.id)
    .map((node) => {
      const verdict = verdicts.get(node) ?? NOT_RUN;
      const { assertions, ms = 0 } = verdict;
      const attributes = (): Attributes => ({
        assertions,
        classname: className(node),
        name: junitName(node),
        time: (ms / 1000).toFixed(6),
        file: node.unit.file,
        line: node.unit.file && node.unit.line,
      });
      return { attributes, verdict, node };
    });
}

function errorEntry({ message, failures, output }: RunError, index: number): Entry {
  return {
    attributes: () => ({ name: `process-${index + 1}`, time: 0 }),
    verdict: { status: "failed", cause: message, failures, output },
  };
}

function totalsOf(entries: readonly Entry[]): Attributes {
  const totals = { tests: entries.length, skipped: 0, errors: 0, failures: 0 };
  for (const { verdict } of entries) {
    if (verdict.status === "skipped") totals.skipped++;
    if (verdict.status === "failed")
      totals[failuresOf(verdict).some(({ kind }) => kind === "error") ? "errors" : "failures"]++;
  }
  return totals;
}

function secondsOf(entries: readonly Entry[]): string {
  return (entries.reduce((sum, { verdict }) => sum + (verdict.ms ?? 0), 0) / 1000).toFixed(6);
}

interface Suite {
  name: string;
  entries: Entry[];
  properties?: ReadonlyMap<string, string>;
}

function* suiteLines(
  { name, entries, properties }: Suite,
  id: number,
  details: JunitDetails,
): Iterable<string> {
  // The JUnit schema has no time zone and no fraction of a second. This is UTC.
  const timestamp = details.startedAt.toISOString().slice(0, 19);
  yield `${startTag("testsuite", { ...totalsOf(entries), id, name, time: secondsOf(entries), timestamp })}\n`;
  const lines = Array.from(
    properties ?? [],
    ([name, value]) => `${element("property", { name, value })}\n`,
  );
  if (lines.length > 0) yield `<properties>\n${lines.join("")}</properties>\n`;
  for (const entry of entries) yield caseElement(entry, details);
  yield "</testsuite>\n";
}

/** If the only binary has no name, its `testsuite` is the root element. */
export function* junitLines(
  { binaries, errors }: RunResults,
  details: JunitDetails = { startedAt: new Date(), messagesOf: () => "" },
): Iterable<string> {
  // The errors of the run itself go into the first suite.
  const suites = binaries.map(
    (each, at): Suite => ({
      name: each.name ?? junitName(each.plan.tree[0]),
      entries: caseEntries(each).concat(
        [...each.errors, ...(at === 0 ? errors : [])].map(errorEntry),
      ),
      properties: each.properties,
    }),
  );
  if (!suites[0] && errors[0]) suites.push({ name: "runparams", entries: errors.map(errorEntry) });
  const isSingle = binaries.some(({ name }) => name === undefined);
  const all = suites.flatMap(({ entries }) => entries);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  if (!isSingle) yield `${startTag("testsuites", { ...totalsOf(all), time: secondsOf(all) })}\n`;
  for (const [id, suite] of suites.entries()) yield* suiteLines(suite, id, details);
  if (!isSingle) yield "</testsuites>\n";
}

/** Replaces the file of an earlier run with a failure, which stays if this run never ends. */
export function writeUnfinishedJunit(sink: string, cwd: string): Promise<void> {
  const errors = [
    { message: "the run did not start or did not finish; see the output of runparams" },
  ];
  return writeSink(sink, cwd, junitLines({ binaries: [], errors }));
}

/** The totals of the file come first, so the messages of the cases wait in the store. */
export function junitReporter(sink: string, cwd: string, store: Store): Reporter {
  const startedAt = new Date();
  const messages = new Map<Node, () => string>();
  const messagesOf = (node: Node): string => messages.get(node)?.() ?? "";

  function saveMessages({ verdicts, result }: ProcessFinished): void {
    for (const [node, { status }] of verdicts) {
      const hasFailed = status === "failed";
      const text = hasFailed || !messages.has(node) ? result.messagesOf(node, hasFailed) : "";
      if (text !== "") messages.set(node, store.keep(text));
    }
  }

  return (event) => {
    if (event.type === "process-finished") saveMessages(event);
    if (event.type !== "run-finished") return undefined;
    return writeSink(sink, cwd, junitLines(event.results, { startedAt, messagesOf }));
  };
}
