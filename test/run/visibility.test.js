// What the engine concludes from processes that name none of their cases.

import { expect, test } from "vitest";
import { VisibilityTracker } from "../../src/run/judge/visibility.ts";

const [a, b] = [{ path: "a" }, { path: "b" }];
const CRASH = { type: "died-outside-case" };
const TIMEOUT = { type: "timed-out" };
const exited = (hasPassed) => ({ type: "no-evidence", hasPassed });
const normal = (visibility) => ({ visibility, ending: { type: "normal" } });

function judgeSilent(tracker, cases, ending) {
  tracker.learn({ visibility: "nothing", ending });
  return tracker.judge({ cases, isOneGroup: cases.length === 1, ending, description: "it ended" });
}

test("a group that runs alone and finishes is judged by its exit code", () => {
  const tracker = new VisibilityTracker();
  expect(judgeSilent(tracker, [a], exited(true))).toMatchObject({ status: "passed" });
  expect(judgeSilent(tracker, [b], exited(false))).toMatchObject({ status: "failed" });
  expect(tracker.needsOwnProcesses(false)).toBe(true);
});

test("after a silent death, groups run alone until a log shows their progress", () => {
  const tracker = new VisibilityTracker();
  expect(tracker.needsOwnProcesses(true)).toBe(false);
  expect(judgeSilent(tracker, [a, b], CRASH)).toBeUndefined();
  expect(tracker.needsOwnProcesses(false)).toBe(true);
  tracker.learn(normal("progress"));
  expect(tracker.needsOwnProcesses(true)).toBe(false);
});

test("with results but no progress, only groups that must be watched run alone", () => {
  const tracker = new VisibilityTracker();
  tracker.learn(normal("results"));
  expect(tracker.needsOwnProcesses(false)).toBe(false);
  expect(tracker.needsOwnProcesses(true)).toBe(true);
});

test("a case is cleared of a silent death once a log shows progress, and the death is an error", () => {
  const tracker = new VisibilityTracker();
  expect(judgeSilent(tracker, [a], CRASH)).toMatchObject({ status: "failed", isOutside: true });
  expect(tracker.learn(normal("progress"))).toEqual([a]);
  expect(tracker.learn(normal("progress"))).toEqual([]);
  expect(tracker.errors(new Map())).toEqual([{ message: "it ended before any case" }]);
});

test("only three deaths in a row show that the binary cannot start", () => {
  const tracker = new VisibilityTracker();
  judgeSilent(tracker, [a], CRASH);
  tracker.learn(normal("progress"));
  judgeSilent(tracker, [a], CRASH);
  judgeSilent(tracker, [a], CRASH);
  expect(tracker.isBroken).toBe(false);
  expect(judgeSilent(tracker, [a], CRASH)).toMatchObject({ cause: "it ended before any case" });
  expect(tracker.isBroken).toBe(true);
});

const PASSED = { status: "passed" };
const FLAKY = { status: "passed", earlier: [{ status: "failed" }] };

test.each([
  { ending: CRASH, later: PASSED, isError: true },
  { ending: CRASH, later: { status: "failed" }, isError: false },
  { ending: CRASH, later: FLAKY, isError: true },
  { ending: exited(false), later: FLAKY, isError: false },
  { ending: exited(false), later: PASSED, isError: true },
  { ending: exited(true), later: PASSED, isError: false },
  { ending: TIMEOUT, later: PASSED, isError: true },
  { ending: TIMEOUT, later: PASSED, areSlow: true, isError: false },
])("a silent batch and a later verdict: %j", ({ ending, later, areSlow, isError }) => {
  const tracker = new VisibilityTracker();
  judgeSilent(tracker, [a, b], ending);
  const verdicts = new Map().set(a, PASSED).set(b, later);
  const error = { message: "it ended when it ran a and b, though each passes alone" };
  expect(tracker.errors(verdicts, () => areSlow)).toEqual(isError ? [error] : []);
});
