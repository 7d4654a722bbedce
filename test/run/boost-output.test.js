// How the output of a Boost.Test process is classified and judged.

import { expect, test } from "vitest";
import { TextLog } from "../../src/boost/output/text-log.ts";
import { judge } from "../../src/boost/output/verdicts.ts";
import { excerpt } from "../../src/run/excerpt.ts";
import { indexTree } from "../../src/select/tree.ts";

const [root, ...cases] = indexTree({ name: "m", children: [{ name: "a" }, { name: "b" }] });
const LINES = {
  "(": 'Entering test module "m"',
  ")": 'Leaving test module "m"',
  a: 'Entering test case "a"',
  A: 'Leaving test case "a"',
  b: 'Entering test case "b"',
  B: 'Leaving test case "b"',
  "!": 't.cpp(1): error: in "a": check x has failed',
  "#": 'unknown location(0): fatal error: in "a": signal: SIGABRT',
};
const readFrom =
  (bytes) =>
  ({ start, end }) =>
    bytes.subarray(start, end);

/** Each character of `steps` is a line, and the log arrives a few bytes at a time. */
function logOf(steps) {
  const bytes = Buffer.from(Array.from(steps, (step) => `${LINES[step]}\r\n`).join(""));
  const log = new TextLog(root, {
    shownLevel: "error",
    hasTestOutput: false,
    read: readFrom(bytes),
  });
  for (let at = 0; at < bytes.length; at += 7) log.write(bytes.subarray(at, at + 7));
  return log;
}

const TIMEOUT = { cause: "timeout", isTimeout: true };

test.each([
  ["(aAbB)", 0, undefined, "normal", "passed passed", 0],
  ["(a!AbB)", 201, undefined, "normal", "failed passed", 0],
  ["(aAbB)", 201, undefined, "failed-at-exit", "passed passed", 1],
  ["(a!AbB)", 23, undefined, "failed-at-exit", "failed passed", 1],
  ["(aAbB)", "SIGSEGV", undefined, "failed-at-exit", "passed passed", 1],
  ["(aAb", 0, undefined, "died-in-case", "passed failed", 0],
  ["(a#AbB)", 201, undefined, "died-in-case", "failed", 0],
  ["(aA", "SIGKILL", undefined, "died-outside-case", "passed", 1],
  ["(aAb", "SIGKILL", TIMEOUT, "timed-out", "passed failed", 0],
  ["(aAbB)", "SIGKILL", TIMEOUT, "timed-out", "passed passed", 1],
  ["(aAb", "SIGKILL", {}, "cancelled", "passed", 0],
  ["(", 0, undefined, "no-evidence", "", 0],
])(
  "the log %s with the exit %s and the stop %j is %s",
  (steps, exit, stop, type, statuses, errors) => {
    const judged = judge(cases, { exit, stop, log: logOf(steps) });
    expect(judged.ending.type).toBe(type);
    expect(Array.from(judged.verdicts.values(), ({ status }) => status).join(" ")).toBe(statuses);
    expect(judged.errors).toHaveLength(errors);
  },
);

test.each(["integer divide by zero", "stack overflow", "illegal instruction"])(
  "the crash %j of Windows taints the cases after it",
  (text) => {
    LINES.w = `unknown location(0): fatal error: in "a": ${text}`;
    const { ending, verdicts } = judge(cases, { exit: 201, log: logOf("(awAbB)") });
    expect(ending.type).toBe("died-in-case");
    expect([...verdicts.keys()]).toEqual([cases[0]]);
  },
);

test("each error of a case is a failure with its own message", () => {
  expect(logOf("(a!#A").failuresOf(cases[0])()).toMatchObject([
    { kind: "failure", message: "check x has failed", text: `${LINES["!"]}\n` },
    { kind: "error", type: "system error", message: "signal: SIGABRT" },
  ]);
});

test("after fifty errors the last failure has the rest, and is the one that ended the case", () => {
  const failures = logOf(`(a${"!".repeat(60)}#A`).failuresOf(cases[0])();
  expect(failures).toHaveLength(50);
  expect(failures[49]).toMatchObject({
    kind: "error",
    text: `${`${LINES["!"]}\n`.repeat(11)}${LINES["#"]}\n`,
  });
});

test("a long message keeps its start and its end", () => {
  LINES.l = `t.cpp(1): error: in "a": start${"x".repeat(900)}end`;
  expect(logOf("(alA").failuresOf(cases[0])()[0].message).toMatch(/^startx{245}…x{246}end$/);
});

test("an excerpt keeps whole lines from both ends, and counts the rest", () => {
  const read = readFrom(Buffer.from("one\ntwo\n--three\nfour\nfive\n"));
  const ranges = [
    { start: 0, end: 8 },
    { start: 10, end: 26 },
  ];
  expect(excerpt(read, ranges, 24)).toBe("one\ntwo\nthree\nfour\nfive\n");
  expect(excerpt(read, ranges, 12)).toBe("one\n[… 15 bytes left out …]\nfive\n");
});

test("with test output, a garbled line does not hide the cases after it", () => {
  const lines = [LINES["("], LINES.a, 'Leaving test caNOISEse "a"', `text${LINES.b}`, LINES.B];
  const bytes = Buffer.from(`${lines.join("\n")}\n`);
  const log = new TextLog(root, {
    shownLevel: "error",
    hasTestOutput: true,
    read: readFrom(bytes),
  });
  const events = log.write(bytes).map(({ type, node }) => `${type} ${node.path}`);
  expect(events.slice(1)).toEqual(["entered a", "left a", "entered b", "left b"]);
});
