// Runs in which a process ends badly. None may pass where the binary alone fails.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { junitIn, projectOf, runCases, runIn } from "../runner/scripted.js";
import { addFiles, folder } from "../support/folders.js";
import { cli, lines } from "../support/processes.js";
import { buildSanitized, buildScripted } from "./probe.js";

const JUNIT = "--logger=HRF:JUNIT,,r.xml";

beforeAll(() => [buildScripted(), buildSanitized()]);

test.each(["hangonce", "abortonce", "killonce"])(
  "a retry after %s does not hide a leak in an earlier case",
  (action) => {
    const cwd = folder();
    const { code, stderr } = runIn(
      cwd,
      `${buildSanitized()} -j1 --timeout 1s --retries 1 ${JUNIT}`,
      { CASES: `a=leak b=${action}` },
    );
    expect({ code, stderr }).toEqual({
      code: 201,
      stderr: expect.stringMatching(/1 flaky, \d errors? outside test cases\n/),
    });
    expect(junitIn(cwd).content).toContain("LeakSanitizer");
  },
);

test.each(["hangonce", "abortonce", "killonce"])(
  "after %s and a retry, the earlier cases run again and pass",
  (action) => {
    const { code, stderr, ran } = runCases(`a b=${action} c`, "-j1 --timeout 1s --retries 1");
    expect(code).toBe(0);
    expect(lines(stderr).at(-1)).toBe("3 passed, 0 failed, 0 skipped, 1 flaky");
    expect(ran.filter((path) => path === "a")).toHaveLength(2);
  },
);

test.each([
  ["hangonce", "-j1"],
  ["hangonce", "-j2"],
  ["killonce", "-j1"],
  ["killonce", "-j2"],
])("a global fixture that does %s fails the run, and is not retried (%s)", (action, jobs) => {
  const { code, stderr } = runCases(`/=${action} a b c`, `${jobs} --timeout 500ms --retries 1`);
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringContaining("before any case was logged)\n0 passed, 3 failed"),
  });
});

test("a case runs if the precondition of a suite hides that its dependency is skipped", () => {
  const cases = "off=off s/=skip s/a=pass>off b=fail>s/a c";
  for (const { code, ran } of [runCases(cases, "-j1"), runCases(cases, "-j2")]) {
    expect(code).toBe(201);
    expect(ran.sort()).toEqual(["b", "c"]);
  }
  expect(runCases(cases.replace(" s/=skip", ""), "-j2").stderr).toContain(
    "\n1 passed, 0 failed, 2 skipped\n",
  );
});

test.each(["-j1 --isolate=batch", "-j2", "-j2 --timeout 1m", "-j2 --fail_fast"])(
  "with %s, a case sees what the one before it left behind",
  (flags) => {
    expect(runCases("a=spoil b", flags)).toMatchObject({
      code: 201,
      ran: ["a", "b"],
      processes: 1,
    });
  },
);

test.each([
  ["run", "broken"],
  ["run", "gone*"],
  ["run", "t", "-t", "nope"],
])("%s %s replaces the JUnit file of an earlier run when it fails to start", (command, ...args) => {
  const cwd = projectOf({ t: "a", broken: "a" });
  expect(runIn(cwd, `t ${JUNIT} -e summary.txt`).code).toBe(0);
  addFiles(cwd, { broken: "#!/bin/sh\nkill -SEGV $$" });
  expect(cli([command, JUNIT, "-e", "summary.txt", ...args], { cwd }).code).not.toBe(0);
  expect(junitIn(cwd).totals).toEqual({ tests: 1, failures: 0, errors: 1, skipped: 0 });
  expect(readFileSync(join(cwd, "summary.txt"), "utf8")).toBe("");
});

test.each(["a=hangonce", "a=hangonce b=60000 c"])(
  "a timeout in %s keeps the buffered output, the checkpoint and the time",
  (cases) => {
    const { stdout, stderr, cwd } = runCases(cases, `-j1 --timeout 500ms ${JUNIT}`);
    expect(stdout).toMatch(/buffered text[\s\S]*last checkpoint: waiting/);
    expect(stderr).toContain("timed out: t: a (");
    const xml = readFileSync(join(cwd, "r.xml"), "utf8");
    expect(Number(/name="a" time="([\d.]+)"/.exec(xml)[1])).toBeGreaterThanOrEqual(0.5);
    expect(xml).toMatch(/type="timeout">[^<]*last checkpoint: waiting[\s\S]*buffered text/);
  },
);

test("a flaky case does not excuse a crash of its batch, in a program that sets its own log", () => {
  const { code, stderr } = runCases("a=killonce b=flaky", "-j1 --retries=1", { OUTPUT: "log" });
  expect({ code, stderr }).toEqual({ code: 201, stderr: expect.stringContaining("SIGKILL") });
});

test("cases that one filter cannot select are a set-up error", () => {
  const name = (at) => `s/${"x".repeat(700)}${at}${"y".repeat(700)}`;
  const chain = Array.from({ length: 400 }, (_, at) => at).map(
    (at) => `${name(at)}=pass${at > 1 && at % 2 === 0 ? `>${name(at - 2)}` : ""}`,
  );
  const { code, stderr } = runIn(
    projectOf({ t: "" }, { cases: chain.join(" ") }),
    "t -j1 --isolate=case",
    { CASES_FILE: "cases" },
  );
  expect({ code, stderr }).toEqual({
    code: 200,
    stderr: expect.stringContaining("past the system's limit"),
  });
});
