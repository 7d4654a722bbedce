// Cases that must share a process stay together in shards, retries and reruns.

import { describe, expect, test } from "vitest";
import { junitIn, projectOf, runCases, runIn } from "./scripted.js";

const withOverrides = (programs, overrides) =>
  projectOf(programs, { "boost-test.config.json": JSON.stringify({ overrides }) });

describe.each(["binary", "suite"])("with --isolate=%s", (isolation) => {
  const flag = `--isolate=${isolation}`;

  test("one shard runs the whole group", () => {
    const cwd = projectOf({ t: "s/a=set s/b=minds s/c" });
    const shards = [1, 2, 3].map((index) => runIn(cwd, `t ${flag} --shard=${index}/3`));
    expect(shards).toMatchObject([
      { code: 201, ran: ["s/a", "s/b", "s/c"] },
      { code: 0, ran: [] },
      { code: 0, ran: [] },
    ]);
  });

  test("a retry repeats the whole group", () => {
    expect(runCases("s/a=set s/b=minds", `${flag} --retries=1`)).toMatchObject({
      code: 201,
      ran: ["s/a", "s/b", "s/a", "s/b"],
    });
  });

  test("a case that needs an earlier one passes after a crash is retried", () => {
    expect(runCases("s/a=set s/b=killonce s/c=needs", `${flag} --retries=1`).code).toBe(0);
  });
});

test("an override of isolate holds in shards", () => {
  const cwd = withOverrides({ t: "a=set b=needs", u: "c d" }, [{ binary: "t", isolate: "binary" }]);
  const ran = [1, 2].map((index) => runIn(cwd, `t u -j1 --shard=${index}/2`).ran);
  expect(ran).toEqual([
    ["a", "b"],
    ["c", "d"],
  ]);
});

test("a timeout or retries for one case do not move it to another process", () => {
  const cwd = withOverrides({ t: "a=set b=needs c" }, [
    { filter: "b", timeout: "20m", retries: 1 },
  ]);
  expect(runIn(cwd, "t -j1")).toMatchObject({ code: 0, processes: 1 });
});

test("by default, a case fails after another as it does in the binary alone", () => {
  const cwd = projectOf({ t: "a=set b=300 c=300 d=minds", u: "a=set b=300 c=300 d=needs" });
  for (const flags of ["-j4", "-j4 --retries=1", "-j4 --shard=1/2"])
    expect(runIn(cwd, `t u ${flags}`).stderr).toMatch(/^failed: t: d\b.*\n\d passed, 1 failed/m);
});

test("by default, binaries run in parallel", () => {
  const cwd = projectOf({ t: "a=port", u: "a=port" });
  expect([1, 2].map((jobs) => runIn(cwd, `t u -j${jobs}`).code)).toEqual([0, 201]);
});

test.each(["binary", "batch", "case"])(
  "with --isolate=%s, each skipped case is in one shard",
  (isolation) => {
    const cwd = projectOf({ t: "a b=off c=pass>b d=skip e", u: "f=off g=pass>f h" });
    const cases = [1, 2, 3].flatMap((index) => {
      runIn(cwd, `t u --isolate=${isolation} --shard=${index}/3 --junit=r.xml`);
      return junitIn(cwd).cases;
    });
    expect(cases.sort()).toEqual(["a", "c=skipped", "d=skipped", "e", "g=skipped", "h"]);
  },
);

test.each([
  { later: "other", code: 0 },
  { later: [], code: 201 },
])("a later entry with the lock $later gives the exit code $code", ({ later, code }) => {
  const overrides = [{ lock: "port" }, { filter: "a:c", lock: later }];
  const cwd = withOverrides({ t: "a=port b=port c=port d=port" }, overrides);
  expect(runIn(cwd, "t -j4 --isolate=case").code).toBe(code);
});

test.each([
  ["t u -j2", ["t took most of the time"]],
  ["t u -j1", []],
  ["t u -j2 --isolate=binary", []],
  ["t u -j2 -t a", []],
  ["u -j2", []],
  ["u --shard=2/2", ["Each binary stays whole"]],
  ["u --shard=3/3 --isolate=case", []],
])("with %s, the lines that advise isolate start with %j", (line, starts) => {
  const { stderr } = runIn(projectOf({ t: "a=1100 b", u: "a b" }), line);
  expect(stderr.match(/\w.*(?=; .*--isolate=batch)/g) ?? []).toEqual(starts);
});
