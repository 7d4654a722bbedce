// The scheduler, retries and verdicts, through a fake framework.

import { describe, expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { runFake } from "./fake.js";

const retries = 1;
const timeoutMs = 1500;

test.each([
  ["a b c", {}, "abc"],
  ["a b c", { timeoutMs: 60_000, maxFailures: 1 }, "abc"],
  ["a b c", { jobs: 2, isolation: "binary" }, "abc"],
  ["a b c>a", { isolation: "case" }, "ac b"],
  ["a b", { rounds: 2 }, "ab ab"],
])("%s with %j runs in the batches %s", async (script, options, batches) => {
  expect(await runFake(script, options)).toMatchObject({ batches, hasFailed: false });
});

test.each([
  ["a=fail,pass b", { retries }, "ab a"],
  ["a=fail,pass b>a", { retries }, "ab ab"],
  ["a b=crash,pass c", { retries }, "abc b c a"],
  ["a b=fail,pass c", { retries, isolation: "binary" }, "abc abc"],
  ["a b=crash,pass c", { retries, isolation: "suite" }, "abc abc"],
  ["a b=hang,pass", { retries, timeoutMs }, "ab b a"],
  ["a=fail,pass b", { retries, maxFailures: 1 }, "ab a"],
])(
  "%s with %j passes with one flaky case, after the batches %s",
  async (script, options, batches) => {
    const counts = expect.stringMatching(/ 0 failed, 0 skipped, 1 flaky$/);
    expect(await runFake(script, options)).toMatchObject({ batches, hasFailed: false, counts });
  },
);

test.each([
  ["a=fail b", {}, "ab", "1 passed, 1 failed, 0 skipped"],
  ["a=fail b", { retries }, "ab a", "1 passed, 1 failed, 0 skipped"],
  ["a b=crash c d>b", {}, "abdc c", "2 passed, 1 failed, 1 skipped"],
  ["a=pass,crash b=fail>a", { retries }, "ab ab ab", "0 passed, 2 failed, 0 skipped"],
  [
    "a=crash b c=fail,fail",
    { retries, isolation: "binary" },
    "abc abc bc bc",
    "1 passed, 2 failed, 0 skipped",
  ],
  [
    "a=fail,fail,pass b=pass,fail,pass",
    { retries, isolation: "binary" },
    "ab ab ab",
    "1 passed, 1 failed, 0 skipped, 1 flaky",
  ],
  ["a=fail,pass", { rounds: 2 }, "a a", "0 passed, 1 failed, 0 skipped"],
  ["a=fail b=hang c", { maxFailures: 1 }, "abc", "0 passed, 1 failed, 0 skipped, 2 not run"],
  [
    "a=fail b c=fail d=hang",
    { maxFailures: 2 },
    "abcd",
    "1 passed, 2 failed, 0 skipped, 1 not run",
  ],
  [
    "a=fail b=fail c",
    { maxFailures: 2, isolation: "case" },
    "a b",
    "0 passed, 2 failed, 0 skipped, 1 not run",
  ],
  ["a=fail", { maxFailures: 2, rounds: 5 }, "a a", "0 passed, 1 failed, 0 skipped"],
  [
    "a=fail,pass b",
    { retries, failsFlaky: true },
    "ab a",
    "1 passed, 1 failed, 0 skipped, 1 flaky",
  ],
  ["a=leak b", { retries }, "ab", "2 passed, 0 failed, 0 skipped, 1 error outside test cases"],
  [
    "a=leak b=crash,pass",
    { retries },
    "ab b a",
    "2 passed, 0 failed, 0 skipped, 1 flaky, 1 error outside test cases",
  ],
  [
    "a=leak b=hang,pass",
    { retries, timeoutMs },
    "ab b a",
    "2 passed, 0 failed, 0 skipped, 1 flaky, 1 error outside test cases",
  ],
  ["a=pass,fail b=crash,pass", { retries }, "ab b a a", "1 passed, 1 failed, 0 skipped, 1 flaky"],
  [
    "/=crash,ok a b c",
    { retries },
    "abc a bc",
    "3 passed, 0 failed, 0 skipped, 1 error outside test cases",
  ],
  ["/=crash a b c d e", { retries }, "abcde a b c", "0 passed, 5 failed, 0 skipped"],
])("%s with %j fails after the batches %s", async (script, options, batches, counts) => {
  expect(await runFake(script, options)).toMatchObject({ batches, hasFailed: true, counts });
});

test("reporters get the events of a run in order", async () => {
  const types = [];
  await runFake("a b", { isolation: "case" }, [({ type }) => void types.push(type)]);
  expect(types.filter((type) => type !== "progress")).toEqual([
    "round-started",
    "process-finished",
    "process-finished",
    "run-finished",
  ]);
});

test("an error in a reporter stops the run and fails it, and the results so far are kept", async () => {
  const broken = ({ type }) => {
    if (type === "process-finished") throw new Error("no space");
  };
  const { hasFailed, summary } = await runFake("a b=hang c", { isolation: "case" }, [broken]);
  expect({ hasFailed, summary }).toEqual({
    hasFailed: true,
    summary: [
      "error: no space",
      "1 passed, 0 failed, 0 skipped, 2 not run, 1 error outside test cases",
    ],
  });
});

const [x, y, xy] = ["x", "y", "xy"].map((names) => ({ locks: [...names] }));

test.each([
  ["a=fail,pass b=fail,pass", { a: { retries } }, "ab a", "1 passed, 1 failed, 0 skipped, 1 flaky"],
  [
    "a b c d",
    { b: { isolation: "case" }, c: { isolation: "case" } },
    "ad b c",
    "4 passed, 0 failed, 0 skipped",
  ],
  ["a b>a c", { a: { isolation: "case" } }, "ab c", "3 passed, 0 failed, 0 skipped"],
  ["a b=hang>a", { b: { timeoutMs } }, "ab", "1 passed, 1 failed, 0 skipped"],
  ["a b=hang c", { b: { timeoutMs } }, "abc c", "2 passed, 1 failed, 0 skipped"],
  ["a b c", { a: x, b: { isSerial: true } }, "abc", "3 passed, 0 failed, 0 skipped"],
])(
  "on one job, %s with the overrides %j runs in the batches %s",
  async (script, of, batches, counts) => {
    expect(await runFake(script, { of })).toMatchObject({ batches, counts });
  },
);

test.each([
  ["a b c", { a: x, b: x }, ["a+c"], ["a+b"]],
  ["a b c", { a: x, b: y, c: xy }, ["a+b"], ["a+c", "b+c"]],
  ["a b>a c d", { a: x, b: y, c: x, d: y }, ["c+d"], ["ab+c", "ab+d"]],
  ["a=fail,pass b=fail,pass c", { a: x, b: x }, ["a+c"], ["a+b"]],
  ["a b c", { b: { isSerial: true } }, ["a+c"], ["a+b", "b+c"]],
])("%s with the overrides %j overlaps in %j, and never in %j", async (script, of, some, none) => {
  const options = { jobs: 3, isolation: "case", retries, rounds: 2, of };
  const { overlaps, hasFailed } = await runFake(script, options);
  expect(overlaps).toEqual(expect.arrayContaining(some));
  expect(overlaps.filter((pair) => none.includes(pair))).toEqual([]);
  expect(hasFailed).toBe(false);
});

describe("jobs", () => {
  test("are all kept busy, and each process has a slot that no other running one has", async () => {
    const { started } = await runFake("a:300 b:100 c:100 d:100", { jobs: 2, isolation: "case" });
    expect(started).toMatchObject([
      { batch: "a", start: 0, slot: 0 },
      { batch: "b", start: 0, slot: 1 },
      { batch: "c", start: 100, slot: 1 },
      { batch: "d", start: 200, slot: 1 },
    ]);
  });

  test("first run single cases, to learn how long a start takes", async () => {
    expect((await runFake("/:50 a b c d e f", { jobs: 2 })).batches).toMatch(/^a b \w\w/);
  });

  test("get batches if a binary without a log starts a process for each case itself", async () => {
    const options = { shows: "results", timeoutMs, maxCases: 2, binary: { runsCasesApart: true } };
    expect((await runFake("a b c d", options)).batches).toBe("ab cd");
  });

  /** The second run knows the timings of the first. */
  async function secondRun(scripts, options) {
    const cache = folder();
    await runFake(scripts, { jobs: 2, cache, ...options });
    return runFake(scripts, { jobs: 2, cache, ...options });
  }

  test("start with the slowest batch of any binary", async () => {
    const { batches, ms } = await secondRun({ x: "a:100 b:300", y: "c:200 d:600" });
    expect({ batches, ms }).toEqual({ batches: "d b c a", ms: 600 });
  });

  test("share quick cases in batches that get shorter", async () => {
    const script = [..."abcdefghijklmnop"].map((name) => `${name}:100`).join(" ");
    const { batches, ms } = await secondRun(script);
    expect({ batches, ms }).toEqual({ batches: "abcd efg hi j k l m n o p", ms: 800 });
  });

  test("count the work that is still running when they size a batch", async () => {
    const { batches } = await secondRun("/:100 a:3000 b:200 c:200 d:200 e:200");
    expect(batches).toBe("a bcde");
  });

  test("take a single case first if a timeout needs to know what the log shows", async () => {
    expect((await secondRun("/:100 a b c d", { timeoutMs })).batches).toBe("a b c d");
    expect((await secondRun("/:100 a b c d")).batches).toBe("ab cd");
  });

  test("start with serial cases, and then with the lock that has the most work", async () => {
    const of = { b: x, c: y, d: y, e: { isSerial: true } };
    const { batches } = await secondRun("a:900 b:300 c:200 d:200 e", { of });
    expect(batches).toBe("e cd b a");
  });

  test("start each untimed binary before more of one that is running", async () => {
    const { batches } = await runFake({ x: "a b c", y: "d e" }, { jobs: 2, isolation: "case" });
    expect(batches).toMatch(/^a d /);
  });

  test("keep the order of the binaries if there is only one", async () => {
    expect((await secondRun({ x: "a:100", y: "b:500" }, { jobs: 1 })).batches).toBe("a b");
  });
});

test("a batch is halved until one command line can select it", async () => {
  expect((await runFake("a b c d e", { maxCases: 2 })).batches).toBe("ab cd e");
});

test("a group that no command line can select is a setup error", async () => {
  const { results } = await runFake("a b>a", { maxCases: 1 });
  expect(results.errors).toEqual([{ message: "too many cases", isSetup: true }]);
});

describe("a timeout", () => {
  test("applies to each case, and not to the batch", async () => {
    expect(await runFake("a:1000 b:1000 c:1000", { timeoutMs })).toMatchObject({
      hasFailed: false,
    });
  });

  test("ends the case at the next check, and the rest runs in a new process", async () => {
    const { started, verdicts } = await runFake("a=hang b", { timeoutMs });
    expect(verdicts.a).toMatchObject({ status: "failed", cause: "the timeout of 1.5s passed" });
    expect(started).toMatchObject([{ batch: "ab", end: 1700 }, { batch: "b" }]);
  });

  test("starts after the one that the case declares", async () => {
    expect((await runFake("a=hang", { timeoutMs, units: { a: { timeout: 2 } } })).ms).toBe(3700);
  });

  test("does not apply after Ctrl-C, when processes may end by themselves", async () => {
    const { ms, batches } = await runFake("a:3000 b", {
      timeoutMs,
      interruptAt: 50,
      isolation: "case",
    });
    expect({ ms, batches }).toEqual({ ms: 3000, batches: "a" });
  });
});

describe("a limit on failures", () => {
  const options = { jobs: 2, isolation: "case", maxFailures: 1 };

  test("lets the failing case finish, and cancels the others as soon as it is logged", async () => {
    const { started, counts } = await runFake("a=fail:500 b:9000 c", options);
    expect(started).toMatchObject([
      { batch: "a", end: 500 },
      { batch: "b", end: 10 },
    ]);
    expect(counts).toBe("0 passed, 1 failed, 0 skipped, 2 not run");
  });

  test("counts the failures of all running processes", async () => {
    const { started } = await runFake("a=fail:500 b=fail:300 c:9000 d", {
      ...options,
      jobs: 3,
      maxFailures: 2,
    });
    expect(started.map(({ end }) => end)).toEqual([500, 300, 10]);
  });

  test("does not count a failure that will be retried", async () => {
    const { counts } = await runFake("a=fail,pass:500 b:200", { ...options, retries });
    expect(counts).toBe("2 passed, 0 failed, 0 skipped, 1 flaky");
  });

  test("does not count a message that looks like a failure", async () => {
    expect(await runFake("a=doubtful:500 b:200", options)).toMatchObject({
      batches: "a b",
      hasFailed: false,
    });
  });

  test("checks such a message in a process of its own", async () => {
    expect(await runFake("a=doubtful b:200", { maxFailures: 1 })).toMatchObject({
      batches: "ab a b",
      hasFailed: false,
    });
  });

  test("cancels a case with such a message when another fails", async () => {
    const { started } = await runFake("a=doubtful:9000 b=fail:300", options);
    expect(started.map(({ end }) => end)).toEqual([10, 300]);
  });
});

describe("a binary that sets its own log", () => {
  test("runs its groups alone after a crash that cannot be traced", async () => {
    const { batches, counts } = await runFake("a b=crash c", { shows: "results" });
    expect({ batches, counts }).toEqual({
      batches: "abc a bc b c",
      counts: "2 passed, 1 failed, 0 skipped",
    });
  });

  test.each([
    { options: { timeoutMs }, batches: "ab c d" },
    { options: { maxFailures: 1 }, batches: "ab c d" },
    { options: {}, batches: "ab cd" },
  ])("runs them alone if it must be watched: $options", async ({ options, batches }) => {
    expect(await runFake("a b c d", { shows: "results", maxCases: 2, ...options })).toMatchObject({
      batches,
    });
  });

  test.each([
    { script: "a:1000 b:1000", hasFailed: false },
    { script: "a=hang,pass b", hasFailed: true },
  ])(
    "fails a batch that timed out unless its cases are slow: $script",
    async ({ script, hasFailed }) => {
      expect(await runFake(script, { shows: "results", timeoutMs })).toMatchObject({
        batches: "ab a b",
        hasFailed,
      });
    },
  );
});

describe("a binary that sets its own report too", () => {
  const shows = "nothing";

  test("runs each case alone, with one warning", async () => {
    const { batches, counts, warnings } = await runFake("a b=fail", { shows });
    expect({ batches, counts }).toEqual({
      batches: "ab a b",
      counts: "1 passed, 1 failed, 0 skipped",
    });
    expect(warnings).toMatchObject([
      {
        code: "no-evidence",
        message: expect.stringMatching(/^"fake" sets its own log/),
        hint: expect.stringMatching(/^To share/),
      },
    ]);
  });

  test.each([
    { isolation: "binary", count: 0 },
    { isolation: "suite", count: 0 },
    { isolation: "binary", of: { b: { isolation: "batch" } }, count: 1 },
  ])(
    "gets the warning only if cases could have shared a process: %j",
    async ({ count, ...options }) => {
      expect((await runFake("a b", { shows, ...options })).warnings).toHaveLength(count);
    },
  );

  test.each([
    { script: "a b", shows, batches: "ab a b all", hasFailed: false },
    { script: "a=pass,pass,fail b", shows, batches: "ab a b all", hasFailed: true },
    { script: "a=fail b", shows, batches: "ab a b", hasFailed: true },
    { script: "a b", shows: "progress", batches: "ab", hasFailed: false },
  ])(
    "runs whole at last if it has expected failures: %j",
    async ({ script, shows, ...expected }) => {
      expect(await runFake(script, { shows, binary: { needsWholeRun: true } })).toMatchObject(
        expected,
      );
    },
  );
});

test("a case that was blamed for a crash at start-up runs again", async () => {
  const { batches, counts } = await runFake("/=crash,pass a b", { isolation: "case" });
  expect({ batches, counts }).toEqual({
    batches: "a b a",
    counts: "2 passed, 0 failed, 0 skipped, 1 error outside test cases",
  });
});

test("passes from a crashed process are confirmed only when the retry has passed", async () => {
  const { started } = await runFake("a b=crash,pass:500", { retries, jobs: 2, locks: ["x"] });
  expect(started.map(({ batch }) => batch)).toEqual(["ab", "b", "a"]);
});

test.each([
  { showOutput: "failures", path: "a", stdout: "output of a" },
  { showOutput: "failures", path: "quiet", stdout: "output of the process" },
  { showOutput: "all", path: "a", stdout: "" },
])("the output of a failed case: %j", async ({ showOutput, path, stdout }) => {
  const { verdicts, started } = await runFake(`${path}=fail`, { showOutput });
  expect(verdicts[path].output).toEqual({ stdout, stderr: "" });
  expect(started[0].logsToStdout).toBe(showOutput === "failures");
});

test("progress names the running case or fixture, and counts the cases of running processes", async () => {
  const { events } = await runFake({ x: "/:150 a=fail:100 b=skip:0", y: "s/:150 s/c:100 s/d:100" });
  const progress = events.filter(({ type }) => type === "progress");
  expect(
    progress.map(
      ({ running: [{ label }], done, total, failed }) =>
        `${done}/${total}, ${failed} failed, ${label}`,
    ),
  ).toEqual([
    "0/4, 0 failed, x: a fixture of the module",
    "0/4, 0 failed, x: a fixture of the module",
    "0/4, 0 failed, x: a",
    "2/4, 1 failed, y: a fixture of the module",
    "2/4, 1 failed, y: a fixture of s",
    "2/4, 1 failed, y: s/c",
    "3/4, 1 failed, y: s/d",
  ]);
});

test("live output is passed on every 10 ms", async () => {
  const { events } = await runFake("a:25", { showOutput: "live" });
  expect(events.filter(({ type }) => type === "log")).toMatchObject(
    [0, 10, 20].map((at) => ({ at, texts: ["log"] })),
  );
});
