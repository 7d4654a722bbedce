// The `overrides` of `run`, on real binaries.

import { expect, test } from "vitest";
import { cli } from "../support/processes.js";
import { projectOf, runIn } from "./scripted.js";

const configOf = (overrides, others = "") => ({
  "boost-test.config.yaml": `binaries: ["bin/*"]\n${others}overrides:\n${overrides.map((entry) => `  - ${entry}\n`).join("")}`,
});
const PORTS = { "bin/a": "net/p=port net/q=port r=50 s=50", "bin/b": "net/p=port t=50" };

test.each([
  ["{ filter: net, lock: port }", 0],
  ["{ filter: net, serial: true }", 0],
  ["{ lock: [port, other] }", 0],
  ["{ filter: r, lock: port }", 201],
])("cases that share a port, with %s, exit with %i", (entry, code) => {
  const cwd = projectOf(PORTS, configOf([entry]));
  expect(runIn(cwd, "-j4 --isolate=case --repeat=2").code).toBe(code);
});

test.each([
  [["{ filter: a, retries: 1 }"], "", "-j1", 0],
  [["{ filter: '!a', retries: 1 }"], "", "-j1", 201],
  [["{ retries: 1 }", "{ filter: a, timeout: 1m }"], "", "-j1", 0],
  [["{ retries: 1 }", "{ binary: t, retries: 0 }"], "", "-j1", 201],
  [["{ retries: 0 }"], "retries: 1\n", "-j1", 201],
  [["{ retries: 0 }"], "", "--retries=1", 0],
  [["{ retries: 1 }"], "profiles: { ci: { overrides: [{ timeout: 1m }] } }\n", "--profile=ci", 0],
  [["{ retries: 1 }"], "profiles: { ci: { overrides: [{ retries: 0 }] } }\n", "--profile=ci", 201],
])("a flaky case with %j, %j and %s exits with %i", (entries, others, flags, code) => {
  const cwd = projectOf({ "bin/t": "a=flaky b" }, configOf(entries, others));
  expect(runIn(cwd, flags).code).toBe(code);
});

test("a timeout applies only to the cases that it selects, and a filter enables none", () => {
  const entries = ["{ filter: 'slow:off', timeout: 1m }"];
  const cwd = projectOf(
    { "bin/t": "slow=700 hang=60000 off=off" },
    configOf(entries, "timeout: 300ms\n"),
  );
  const { stderr, ran } = runIn(cwd, "-j1");
  expect({ stderr, ran }).toEqual({
    stderr: expect.stringMatching(/^timed out: bin.t: hang .*\n1 passed, 1 failed/m),
    ran: ["slow", "hang"],
  });
});

test("a binary gets its own directory, variables, arguments and wrapper", () => {
  const entries = [
    "{ binary: a, cwd: '{dir}', env: { SETTING: 1.10 }, args: [--fast, 'x y'] }",
    "{ binary: bin/b, cwd: data, wrapper: [env, 'SETTING={dir}'] }",
  ];
  const cwd = projectOf(
    { "bin/a": "a=context", "bin/b": "b=context", "bin/c": "c=context" },
    { ...configOf(entries), "data/file": "" },
  );
  expect(runIn(cwd, "-j1 -- more").stdout).toBe(
    `a in ${cwd}/bin with 1.10 --fast x y more\nb in ${cwd}/data with ${cwd}/bin more\nc in ${cwd} with  more\n`,
  );
});

test("the listing also runs in the binary's directory and with its variables", () => {
  const entries = ["{ cwd: data, env: { CASES_FILE: cases } }"];
  const cwd = projectOf({ "bin/t": "" }, { ...configOf(entries), "data/cases": "a b c" });
  expect(runIn(cwd, "-j2").stderr).toContain("\n3 passed, 0 failed, 0 skipped\n");
});

test.each([
  ["filter: a\n    retrys: 1", ":4: overrides[0].retrys: unknown key\n  Did you mean retries?"],
  ["filter: a\n    timeout: soon", ':4: overrides[0].timeout: "soon"'],
  ["isolate: cases", 'Try: "isolate": "case"'],
  ["filter: a\n    cwd: bin", ":4: overrides[0].cwd: it applies to a whole binary"],
  ["filter:\n    serial: true", ":3: overrides[0].filter: the value is missing"],
  ["{ filter: '', serial: true }", "filter: it is empty"],
  ["serial", "each entry must be an object"],
  ["binary: t\n    cwd: missing", ':4: overrides[0].cwd: the directory "'],
  [
    "env:\n      BOOST_TEST_RUN_FILTERS: a",
    ":4: overrides[0].env.BOOST_TEST_RUN_FILTERS: an override cannot",
  ],
])("the entry %j is an error before anything runs", (entry, message) => {
  const result = runIn(projectOf({ "bin/t": "a" }, configOf([entry])), "-j1");
  expect(result).toMatchObject({ code: 200, ran: [], stderr: expect.stringContaining(message) });
});

test.each([
  [
    "{ filter: nett, serial: true }",
    /:3: overrides\[0\].filter: the filter "nett" matches nothing\n.*net/,
  ],
  ["{ binary: u, serial: true }", /:3: overrides\[0\].binary: "u" matches none/],
])("%s gets a warning, unless the command line narrows the run", (entry, warning) => {
  const cwd = projectOf({ "bin/t": "net/a b" }, configOf([entry]));
  expect(runIn(cwd, "-j1")).toMatchObject({ code: 0, stderr: expect.stringMatching(warning) });
  for (const flags of ["-t b", "bin/t", "--shard=1/2"])
    expect(runIn(cwd, flags).stderr).not.toContain("warning");
});

test("the other commands ignore the key, and explain run shows it", () => {
  const cwd = projectOf({ "bin/t": "a" }, configOf(["{ filter: a, lock: port }"]));
  expect(cli(["select", "--", "bin/t"], { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect(cli(["explain", "run"], { cwd }).stdout).toMatch(
    /config.yaml:3 overrides: .*"lock":"port"/,
  );
});

test.each([
  ["-j1", /^failed: bin.t: a \(.*SIGSEGV/m],
  ["--catch_system_errors=yes", /^failed: bin.t: a$/m],
])("an override sets a variable of Boost.Test, which %s may overrule", (flags, line) => {
  const entries = ["{ env: { BOOST_TEST_CATCH_SYSTEM_ERRORS: 'no' } }"];
  expect(runIn(projectOf({ "bin/t": "a=segv" }, configOf(entries)), flags).stderr).toMatch(line);
});
