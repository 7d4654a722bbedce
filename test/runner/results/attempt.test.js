// How the output of a Boost.Test process is classified and judged.

import { expect, test } from "vitest";
import { excerpt } from "../../../src/runner/process/excerpt.ts";
import { attemptOf } from "../../../src/runner/results/attempt.ts";
import { parseFailures } from "../../../src/runner/results/failures.ts";
import { TextLog } from "../../../src/runner/results/text-log.ts";
import { indexTree } from "../../../src/select/tree.ts";

const [root, ...cases] = indexTree({ name: "m", children: [{ name: "a" }, { name: "b" }] });
const START = 'Entering test module "m"';
const END = 'Leaving test module "m"';
const enter = (name) => `Entering test case "${name}"`;
const leave = (name) => `Leaving test case "${name}"`;
const failure = (name, text = "check x has failed") => `t.cpp(1): error: in "${name}": ${text}`;
const crash = (name, text = "signal: SIGABRT") =>
  `unknown location(0): fatal error: in "${name}": ${text}`;
/** The lines of a case that runs to its end. */
const whole = (name, ...lines) => [enter(name), ...lines, leave(name)];

const readFrom =
  (bytes) =>
  ({ start, end }) =>
    bytes.subarray(start, end);

/** The log arrives a few bytes at a time. */
function logOf(lines) {
  const bytes = Buffer.from(lines.map((line) => `${line}\r\n`).join(""));
  const log = new TextLog(root, "error", readFrom(bytes));
  for (let at = 0; at < bytes.length; at += 7) log.write(bytes.subarray(at, at + 7));
  return log;
}

const attemptWith = (lines, exit, stop) =>
  attemptOf({
    cases,
    exit,
    stop,
    log: logOf(lines),
    skipped: new Set(),
    failuresOf: () => undefined,
    excerpt: () => undefined,
  });

const failuresIn = (...lines) => parseFailures(lines.map((line) => `${line}\n`).join(""));

const TIMEOUT = { cause: "timeout", isTimeout: true };

const BOTH_PASS = [START, ...whole("a"), ...whole("b"), END];
const FIRST_FAILS = [START, ...whole("a", failure("a")), ...whole("b"), END];
const INSIDE_SECOND = [START, ...whole("a"), enter("b")];

test.each([
  {
    name: "a complete log and the exit code 0 pass",
    log: BOTH_PASS,
    exit: 0,
    ending: "normal",
    statuses: ["passed", "passed"],
  },
  {
    name: "a failed check explains the exit code 201",
    log: FIRST_FAILS,
    exit: 201,
    ending: "normal",
    statuses: ["failed", "passed"],
  },
  {
    name: "201 without a failed check is an error",
    log: BOTH_PASS,
    exit: 201,
    ending: "normal",
    statuses: ["passed", "passed"],
    errors: 1,
  },
  {
    name: "a failed check explains no other exit code",
    log: FIRST_FAILS,
    exit: 23,
    ending: "normal",
    statuses: ["failed", "passed"],
    errors: 1,
  },
  {
    name: "a signal after the last case is an error",
    log: BOTH_PASS,
    exit: "SIGSEGV",
    ending: "normal",
    statuses: ["passed", "passed"],
    errors: 1,
  },
  {
    name: "exit(0) inside a case fails that case",
    log: INSIDE_SECOND,
    exit: 0,
    ending: "crashed",
    statuses: ["passed", "failed"],
  },
  {
    name: "a crash fails its case, and leaves the later ones undecided",
    log: [START, ...whole("a", crash("a")), ...whole("b"), END],
    exit: 201,
    ending: "crashed",
    statuses: ["failed"],
  },
  {
    name: "a signal between cases blames none",
    log: [START, ...whole("a")],
    exit: "SIGKILL",
    ending: "crashed",
    statuses: ["passed"],
    errors: 1,
  },
  {
    name: "a timeout fails the running case",
    log: INSIDE_SECOND,
    exit: "SIGKILL",
    stop: TIMEOUT,
    ending: "crashed",
    statuses: ["passed", "failed"],
  },
  {
    name: "a timeout after the last case is an error",
    log: BOTH_PASS,
    exit: "SIGKILL",
    stop: TIMEOUT,
    ending: "crashed",
    statuses: ["passed", "passed"],
    errors: 1,
  },
  {
    name: "a cancelled case has no verdict",
    log: INSIDE_SECOND,
    exit: "SIGKILL",
    stop: {},
    ending: "cancelled",
    statuses: ["passed"],
  },
  {
    name: "where the program has turned off the log, the exit code decides for all cases",
    log: [START],
    exit: 201,
    ending: "normal",
    statuses: ["failed", "failed"],
  },
])("$name", ({ log, exit, stop, ending, statuses, errors = 0 }) => {
  const judged = attemptWith(log, exit, stop);
  expect({
    ending: judged.ending,
    statuses: Array.from(judged.outcomes.values(), ({ status }) => status),
    errors: judged.errors.length,
  }).toEqual({ ending, statuses, errors });
});

test.each(["integer divide by zero", "stack overflow", "illegal instruction"])(
  "the crash %j of Windows taints the cases after it",
  (text) => {
    const lines = [START, ...whole("a", crash("a", text)), ...whole("b"), END];
    const { ending, outcomes } = attemptWith(lines, 201);
    expect([ending, ...outcomes.keys()]).toEqual(["crashed", cases[0]]);
  },
);

test.each([",", " ", "\u00a0", "\u202f"])(
  "a time whose digits are grouped by %j ends its case",
  (separator) => {
    const log = logOf([START, enter("a"), `${leave("a")}; testing time: 1${separator}500us`]);
    expect(log.units.get(cases[0])).toMatchObject({ ms: 1.5 });
  },
);

test("each error of a case is a failure with its own message", () => {
  expect(failuresIn(failure("a"), crash("a"))).toMatchObject([
    { kind: "failure", message: "check x has failed", text: `${failure("a")}\n` },
    { kind: "error", type: "system error", message: "signal: SIGABRT" },
  ]);
});

test("after fifty errors the last failure has the rest, and is the one that ended the case", () => {
  const checks = Array(60).fill(failure("a"));
  const failures = failuresIn(...checks, crash("a"));
  expect(failures).toHaveLength(50);
  expect(failures[49]).toMatchObject({
    kind: "error",
    text: `${`${failure("a")}\n`.repeat(11)}${crash("a")}\n`,
  });
});

test("a long message keeps its start and its end", () => {
  const [{ message }] = failuresIn(failure("a", `start${"x".repeat(900)}end`));
  expect(message).toMatch(/^startx{245}…x{246}end$/);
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
