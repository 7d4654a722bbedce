// A run that is repeated.

import { expect, test } from "vitest";
import { runFake } from "./fake.js";

test.each([
  { outcomes: "pass,fail,pass", verdict: { status: "failed", round: { number: 2, seed: 0 } } },
  { outcomes: "fail", verdict: { status: "failed", round: { number: 1, seed: 0 } } },
  { outcomes: "skip,pass,skip", verdict: { status: "passed" } },
  { outcomes: "skip", verdict: { status: "skipped" } },
])(
  "a case that does $outcomes keeps its first failure, or else a pass",
  async ({ outcomes, verdict }) => {
    const { verdicts, batches } = await runFake(`a=${outcomes}`, { rounds: 3 });
    expect(batches).toBe("a a a");
    expect({ status: verdicts.a.status, round: verdicts.a.round }).toEqual(verdict);
  },
);

test("a failure of a single round has no number", async () => {
  expect((await runFake("a=fail")).verdicts.a).not.toHaveProperty("round");
});

test("a case that is flaky in one round is flaky", async () => {
  const { counts } = await runFake("a=pass,fail,pass", { rounds: 3, retries: 1 });
  expect(counts).toBe("1 passed, 0 failed, 0 skipped, 1 flaky");
});

test("an error of one round fails the run", async () => {
  expect(await runFake("a=leak,pass", { rounds: 2 })).toMatchObject({ hasFailed: true });
});

test.each([
  { random: 0, seeds: [0, 0, 0] },
  { random: 7, seeds: [7, 8, 9] },
  { random: 2 ** 32 - 1, seeds: [2 ** 32 - 1, 2, 3] },
])("random=$random gives the seeds $seeds", async ({ random, seeds }) => {
  const { started, events } = await runFake("a b c d e", { rounds: 3, random });
  expect(started.map(({ seed }) => seed)).toEqual(seeds);
  expect(new Set(started.map(({ batch }) => batch)).size).toBe(random ? 3 : 1);
  expect(events.filter(({ type }) => type === "round-started")).toMatchObject(
    seeds.map((seed, at) => ({ round: at + 1, rounds: 3, seed })),
  );
});

test.each([
  { script: "a=fail", options: { maxFailures: 2 }, rounds: 2 },
  { script: "a:1000", options: { interruptAt: 1500 }, rounds: 2 },
])("$script with $options stops after $rounds rounds", async ({ script, options, rounds }) => {
  const { events } = await runFake(script, { ...options, rounds: 5 });
  expect(events.filter(({ type }) => type === "round-started")).toHaveLength(rounds);
});

test("one warning names the binaries that failed in several processes", async () => {
  const scripts = { x: "a=fail:500 b:500", y: "c:500 d:500", z: "e=pass,fail:500 f=fail:500" };
  expect((await runFake(scripts, { jobs: 6, rounds: 3 })).warnings).toEqual([
    {
      severity: "warning",
      code: "no-evidence",
      message: "a test case failed, and x and z ran in several processes",
      hint: "If its test cases share state or files, set isolate to binary.",
    },
  ]);
});

test.each([
  { name: "one process", options: {}, warns: false },
  { name: "one process and a retry", options: { retries: 1 }, warns: false },
  { name: "the isolation case", options: { isolation: "case" }, warns: false },
  {
    name: "a binary that starts its own processes",
    options: { jobs: 2, binary: { runsCasesApart: true } },
    warns: false,
  },
  { name: "a shard", options: { shard: "1/2" }, warns: true },
])("a failure with $name suggests isolate: $warns", async ({ options, warns }) => {
  const { warnings } = await runFake({ x: "a=fail b=fail c>a" }, options);
  expect(warnings).toHaveLength(warns ? 1 : 0);
});
