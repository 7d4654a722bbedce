// Writes the record of a run as one JUnit file.

import type { Node } from "../../select/tree.js";
import type { Fault, Outcomes, RunRecord, Verdict } from "../outcomes.js";
import { className, type Entry, isFailure, junitName, type Part } from "./entries.js";
import { escaped, xmlText } from "./repair.js";

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n';

function attributesOf(values: Record<string, string | number>): string {
  const quote = (value: string | number): string =>
    escaped(xmlText(String(value))).replace(/["\t\n\r]/g, (each) => `&#${each.charCodeAt(0)};`);
  return Object.entries(values)
    .map(([name, value]) => (value === "" ? "" : ` ${name}="${quote(value)}"`))
    .join("");
}

function part(tag: string, message: string, text: string = ""): Part {
  return { tag, attributes: attributesOf({ message }), text: escaped(xmlText(text)) };
}

function element({ tag, attributes, text }: Part): string {
  return text ? `<${tag}${attributes}>${text}</${tag}>` : `<${tag}${attributes}/>`;
}

function failuresOf({ entry, cause, log }: Verdict): Part[] {
  const own = entry?.parts.filter(isFailure) ?? [];
  return own.length > 0 ? own : [part(cause ? "error" : "failure", cause ?? "failure", log)];
}

/** As Maven Surefire writes the earlier attempts at a test. */
function attemptsOf({ status, earlier = [] }: Verdict): Part[] {
  const tag = status === "failed" ? "rerunFailure" : "flakyFailure";
  return earlier.map(failuresOf).map((failures) => ({
    tag,
    attributes: failures[0]?.attributes ?? "",
    text: `<stackTrace>${failures.map(({ text }) => text).join("\n")}</stackTrace>`,
  }));
}

/** Boost.Test's own entry as far as there is one, made to agree with the verdict. */
function entryOf(node: Node, verdict: Verdict): Entry {
  const { status, cause = "", entry, ms = 0 } = verdict;
  const names = { classname: className(node), name: junitName(node), time: ms / 1000 };
  const own = entry?.parts ?? [];
  const output = own.filter(({ tag }) => tag.startsWith("system-"));
  const parts = attemptsOf(verdict);
  if (status === "failed") parts.unshift(...failuresOf(verdict));
  if (status === "skipped") parts.unshift(part("skipped", cause));
  // Boost.Test lists the expected failures of a case that passed, which CI would take for real ones.
  const expected = status === "failed" ? [] : own.filter(isFailure);
  if (expected.length > 0) {
    const said = output[0]?.tag === "system-out" ? output.shift()?.text : "";
    const text = said + expected.map(({ text }) => `Expected: ${text.trimStart()}`).join("");
    output.unshift({ tag: "system-out", attributes: "", text });
  }
  return { attributes: entry?.attributes ?? attributesOf(names), parts: [...parts, ...output] };
}

function faultEntry({ message, log }: Fault, index: number): Entry {
  const attributes = attributesOf({ name: `process-${index + 1}`, time: 0 });
  return { attributes, parts: [part("error", message, log)] };
}

function entriesOf({ plan, verdicts, faults }: Outcomes): Entry[] {
  const planned = new Set(plan.cases);
  const notRun: Verdict = { status: "skipped", cause: "not run, since the run was stopped" };
  const ofCases = plan.tree
    .filter((node) => planned.has(node) || verdicts.has(node))
    .map((node) => entryOf(node, verdicts.get(node) ?? notRun));
  return [...ofCases, ...faults.map(faultEntry)];
}

function totalsOf(entries: readonly Entry[]): Record<string, number> {
  const kinds = entries.map(({ parts }) =>
    ["error", "failure", "skipped"].find((kind) => parts.some(({ tag }) => tag === kind)),
  );
  const count = (kind: string): number => kinds.filter((each) => each === kind).length;
  return {
    tests: entries.length,
    skipped: count("skipped"),
    errors: count("error"),
    failures: count("failure"),
  };
}

function secondsOf(entries: readonly Entry[]): string {
  const times = entries.map(({ attributes }) => Number(/ time="([^"]*)"/.exec(attributes)?.[1]));
  return times.reduce((sum, time) => sum + (time || 0), 0).toFixed(6);
}

function suiteText(outcomes: Partial<Outcomes>, entries: readonly Entry[], id: number): string {
  const name = outcomes.name ?? (outcomes.plan ? junitName(outcomes.plan.tree[0]) : "");
  const head = attributesOf({ ...totalsOf(entries), id, name, time: secondsOf(entries) });
  const cases = entries.map(({ attributes, parts }) =>
    element({ tag: "testcase", attributes, text: parts.map(element).join("\n") }),
  );
  const lines = [`<testsuite${head}>`, outcomes.properties ?? [], cases, "</testsuite>\n"];
  return lines.flat().join("\n");
}

/** A binary without a name is the whole run, and its `testsuite` the whole file. */
export function junitText({ binaries, interruption }: RunRecord): string {
  if (interruption && binaries.length === 0) {
    const entries = [faultEntry({ message: `the run was stopped by ${interruption}` }, 0)];
    return `${HEAD}<testsuites>\n${suiteText({ name: "runparams" }, entries, 0)}</testsuites>\n`;
  }
  const entries = binaries.map(entriesOf);
  const suites = binaries.map((each, id) => suiteText(each, entries[id] ?? [], id)).join("");
  if (binaries.some(({ name }) => name === undefined)) return HEAD + suites;
  const all = entries.flat();
  const head = attributesOf({ ...totalsOf(all), time: secondsOf(all) });
  return `${HEAD}<testsuites${head}>\n${suites}</testsuites>\n`;
}
