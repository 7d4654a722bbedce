// Cases that must share a process stay together in shards, retries and reruns.

import { describe, expect, test } from "vitest";
import { projectOf, runCases, runIn } from "./scripted.js";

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

test("the timeout of one case holds in a batch whose log shows no cases", () => {
  const cwd = withOverrides({ t: "a b=60000" }, [{ filter: "b", timeout: "500ms" }]);
  expect(runIn(cwd, "t -j1", { OUTPUT: "log" }).stderr).toContain("timed out: t: b");
});

test.each([
  { later: "other", code: 0 },
  { later: [], code: 201 },
])("a later entry with the lock $later gives the exit code $code", ({ later, code }) => {
  const overrides = [{ lock: "port" }, { filter: "a:c", lock: later }];
  const cwd = withOverrides({ t: "a=port b=port c=port d=port" }, overrides);
  expect(runIn(cwd, "t -j4 --isolate=case").code).toBe(code);
});

test.each([
  { flags: "-j2", notes: 1 },
  { flags: "-j1 --shard=1/3", notes: 1 },
  { flags: "-j1 --retries=1", notes: 0 },
  { flags: "-j2 --isolate=binary", notes: 0 },
  { flags: "-j2 -t b", notes: 0 },
])("with $flags, failures get $notes warnings that name isolate", ({ flags, notes }) => {
  const { stderr } = runIn(projectOf({ t: "a b=fail c=fail", u: "a b=fail" }), `t u ${flags}`);
  expect(stderr.match(/several processes\n.*isolate/g) ?? []).toHaveLength(notes);
});
