// How the waiting groups of a binary are cut into batches.

import { expect, test } from "vitest";
import { tasksOf } from "../../src/run/schedule/groups.ts";
import { Queues } from "../../src/run/schedule/queue.ts";
import { Timings } from "../../src/run/schedule/timings.ts";
import { binaryOf } from "./fake.js";

/** `times` has the milliseconds of each case, and of the fixtures of each suite such as "s/". */
function queuesOf(times, { startMs = 1, jobs = 2, isTimed = true, alone = [], ...options } = {}) {
  const binary = binaryOf(Object.keys(times).join(" "), options);
  const timings = new Timings(binary.plan.tree.length);
  timings.startMs = startMs ?? undefined;
  for (const [path, ms] of isTimed ? Object.entries(times) : [])
    if (path.endsWith("/")) timings.fixtures.set(path.slice(0, -1), ms);
    else timings.cases.set(path, ms);
  const tasks = tasksOf(binary, jobs).map((task) => ({
    ...task,
    isAlone: alone.includes(task.cases[0].name),
  }));
  return new Queues(tasks, timings, jobs);
}

const names = (tasks) => tasks.flatMap(({ cases }) => cases.map(({ name }) => name)).join("");

/** Takes all the batches under a constant load. */
function batchesOf(times, { waitingMs = 0, runningMs = 0, mustRunAlone = false, ...options } = {}) {
  const batches = [];
  for (const queue of queuesOf(times, options).waiting)
    while (!queue.isEmpty && batches.length < 100)
      batches.push(names(queue.take(mustRunAlone, () => ({ waitingMs, runningMs }))));
  return batches.join(" ");
}

const each = (paths, ms) => Object.fromEntries(paths.split(" ").map((path) => [path, ms]));
const SIX = each("a b c d e f", 100);
const SUITE = { "s/": 50, ...each("s/a s/b s/c s/d s/e s/f", 40) };

test.each([
  { name: "the slowest cases come first", times: { a: 10, b: 30, c: 20 }, batches: "b c a" },
  {
    name: "cases that are no slower than a start keep their order",
    times: { a: 5, b: 10, c: 11 },
    startMs: 10,
    batches: "c a b",
  },
  {
    name: "a binary that has not been timed keeps its order",
    times: { a: 10, b: 30 },
    startMs: null,
    batches: "a b",
  },
  { name: "one job runs everything in order", times: { a: 10, b: 30 }, jobs: 1, batches: "ab" },
  {
    name: "cases under one lock are one batch",
    times: { a: 10, b: 30 },
    locks: ["x"],
    batches: "ab",
  },
  { name: "a batch is half of a job's share", times: SIX, waitingMs: 400, batches: "ab cd ef" },
  {
    name: "a batch takes a small rest along",
    times: { a: 100, b: 100, c: 20 },
    waitingMs: 400,
    batches: "abc",
  },
  {
    name: "a larger rest is a batch of its own",
    times: { a: 100, b: 100, c: 21 },
    waitingMs: 400,
    batches: "ab c",
  },
  {
    name: "a batch is worth twelve starts",
    times: SIX,
    startMs: 25,
    runningMs: 1000,
    batches: "abc def",
  },
  {
    name: "but it leaves no job idle",
    times: SIX,
    startMs: 90,
    waitingMs: 100,
    runningMs: 100,
    batches: "ab cd ef",
  },
  {
    name: "untimed cases get at most fifty starts",
    times: SIX,
    isTimed: false,
    startMs: 0.4,
    waitingMs: 1000,
    batches: "ab cd ef",
  },
  {
    name: "timed cases have no such limit",
    times: SIX,
    startMs: 0.4,
    waitingMs: 1000,
    batches: "abcde f",
  },
  { name: "a retry runs alone", times: SIX, jobs: 1, alone: ["c"], batches: "ab c def" },
  {
    name: "the isolation case runs each alone",
    times: { a: 1, b: 1 },
    jobs: 1,
    isolation: "case",
    batches: "a b",
  },
  {
    name: "a silent binary runs each alone",
    times: { a: 1, b: 1 },
    jobs: 1,
    mustRunAlone: true,
    batches: "a b",
  },
  {
    name: "a suite with a slow fixture is weighed as a whole",
    times: { x: 60, "s/": 50, "s/a": 10, "s/b": 10, y: 80 },
    batches: "y ab x",
  },
  {
    name: "a case that is slower than the fixture is weighed alone",
    times: { "s/": 50, "s/a": 10, "s/b": 90, x: 100 },
    batches: "b x a",
  },
  {
    name: "a quick fixture does not keep a suite together",
    times: { "s/": 4, "s/a": 1, "s/b": 1 },
    batches: "a b",
  },
  { name: "a fixture of 5 ms does", times: { "s/": 5, "s/a": 1, "s/b": 1 }, batches: "ab" },
  {
    name: "the outermost slow fixture counts",
    times: { "s/": 50, "s/t/": 0, "s/t/a": 1, "s/u/b": 1 },
    batches: "ab",
  },
  {
    name: "a suite is cut only where the rest is worth two fixtures",
    times: SUITE,
    batches: "a b c d ef",
  },
  {
    name: "a part of a suite is worth two fixtures and twelve starts",
    times: SUITE,
    startMs: 2,
    runningMs: 1000,
    batches: "abc def",
  },
  {
    name: "two suites that do not fit are two batches",
    times: { "s/": 50, "t/": 50, ...each("s/a s/b t/c t/d", 10) },
    waitingMs: 200,
    batches: "ab cd",
  },
  {
    name: "two suites that fit are one",
    times: { ...each("s/ t/ u/", 50), ...each("s/a s/b t/c u/d", 10) },
    waitingMs: 260,
    batches: "abc d",
  },
])("$name", ({ times, batches, ...options }) => {
  expect(batchesOf(times, options)).toBe(batches);
});

test("the estimates count a slow fixture once, and the start only for the next batch", () => {
  const [queue] = queuesOf({ ...SUITE, x: 5 }, { startMs: 7 }).waiting;
  expect(queue.leftMs()).toBe(50 + 6 * 40 + 5);
  expect(queue.nextMs()).toBe(7 + 50 + 40);
});

test.each([
  { jobs: 2, batches: "ae b c d" },
  { jobs: 1, batches: "abce d" },
])("on $jobs jobs, cases with other locks or another isolation are apart", ({ jobs, batches }) => {
  const of = {
    b: { locks: ["x"] },
    c: { isSerial: true },
    d: { isolation: "case" },
    e: { retries: 1 },
  };
  expect(batchesOf(each("a b c d e", 1), { jobs, of, waitingMs: 1000 })).toBe(batches);
});

test("tasks that are added later go to the front of their queue", () => {
  const queues = queuesOf({ a: 1, b: 1 });
  const [queue] = queues.waiting;
  queues.add(queue.take(true));
  expect(queue.takeAll()).toMatchObject([{ path: "a" }, { path: "b" }]);
  expect(queues.waiting).toEqual([]);
});
