import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Scheduler } from "../../../src/runner/process/scheduler.ts";

const jobOf = (job) => ({ ms: 1, locks: [], isSerial: false, ...job });

async function startOrder(limit, jobs) {
  const [scheduler, order] = [new Scheduler(limit), []];
  await Promise.all(
    Object.entries(jobs).map(([name, job]) =>
      scheduler.run(jobOf(job), async () => order.push(name)),
    ),
  );
  return order.join(" ");
}

test.each([
  [2, { a: {}, b: { ms: 3 }, c: { ms: 2 } }, "b c a"],
  [2, { a: { ms: 9 }, b: { isSerial: true }, c: { isSerial: true } }, "b c a"],
  [2, { a: { ms: 3 }, b: { ms: 2, locks: ["x"] }, c: { ms: 2, locks: ["x"] } }, "b a c"],
  [1, { a: {}, b: { ms: 3 }, c: { ms: Infinity } }, "c a b"],
])("with the limit %i, the jobs %j start as %s", async (limit, jobs, order) => {
  expect(await startOrder(limit, jobs)).toBe(order);
});

test("a job that throws frees its slot", async () => {
  const scheduler = new Scheduler(1);
  const results = await Promise.allSettled([
    scheduler.run(jobOf(), () => Promise.reject("no")),
    scheduler.run(jobOf(), async (slot) => slot),
  ]);
  expect(results).toMatchObject([{ reason: "no" }, { value: 0 }]);
});

test("running jobs share no lock and no slot, and a serial one is alone", async () => {
  const job = fc.record({
    ms: fc.nat(2),
    locks: fc.subarray(["x", "y"]),
    isSerial: fc.constantFrom(false, false, false, true),
  });
  const property = fc.asyncProperty(
    fc.array(job),
    fc.integer({ min: 1, max: 4 }),
    async (jobs, limit) => {
      const [scheduler, running] = [new Scheduler(limit), new Map()];
      const work = (each) => async (slot) => {
        expect(slot < limit && !running.has(slot)).toBe(true);
        const all = [...running.set(slot, each).values()];
        const locks = all.flatMap(({ locks }) => locks);
        expect(locks).toEqual([...new Set(locks)]);
        expect(all.length > 1 && all.some(({ isSerial }) => isSerial)).toBe(false);
        await sleep(each.ms);
        running.delete(slot);
      };
      await Promise.all(jobs.map((each) => scheduler.run(each, work(each))));
    },
  );
  await fc.assert(property, { numRuns: 30 });
});
