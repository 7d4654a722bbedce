// What the tests that runparams_discover_tests adds do when they run.

import { beforeAll, describe, expect, test } from "vitest";
import { discovered, traceIn } from "../runner/scripted.js";
import { addFiles } from "../support/folders.js";
import { cli, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted);

const ctest = (cwd, env, args = []) => run("ctest", args, { cwd, env: { TRACE: "trace", ...env } });

describe("under CTest", () => {
  const ran = (cwd) => traceIn(cwd).map(([path]) => path);

  test.each([
    'ENVIRONMENT "X=1;CASES=a b=fail"',
    'ENVIRONMENT CASES=a ENVIRONMENT_MODIFICATION "CASES=string_append: b=fail"',
  ])("the listing gets %s", (properties) => {
    expect(ctest(discovered(`PROPERTIES ${properties}`)).stdout).toContain(
      "1 tests failed out of 2",
    );
  });

  test("PRE_TEST lists at each run", () => {
    const cwd = discovered("DISCOVERY_MODE PRE_TEST");
    expect(["a", "a b=fail"].map((CASES) => ctest(cwd, { CASES }).code)).toEqual([0, 8]);
  });

  test("a script can set properties on single tests", () => {
    const cwd = discovered(
      "TEST_LIST mine",
      "set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES more.cmake)",
    );
    addFiles(cwd, {
      "more.cmake": `list(GET mine 1 last)\nset_tests_properties(\${last} PROPERTIES WILL_FAIL TRUE)`,
    });
    expect(ctest(cwd, { CASES: "a%5b b c=fail" }).code).toBe(0);
  });

  test("a global fixture does not count against the timeout of a case", () => {
    expect(ctest(discovered(), { CASES: "/=1500 a=timed" }).code).toBe(0);
  });

  test("a filter of exec chooses among the tests, for that run alone", () => {
    const cwd = discovered();
    const env = { CASES: "a s/b=fail", TRACE: "trace" };
    expect(cli(["exec", "-t", "!s", "--", "ctest"], { cwd, env }).code).toBe(0);
    expect(ran(cwd)).toEqual(["a"]);
    expect(cli(["exec", "-t", "nope", "--", "ctest"], { cwd, env }).stderr).toContain(
      "matches nothing",
    );
    expect(ctest(cwd, env).code).toBe(8);
  });
});

test.each(["s/t/a=skip s/=fail", "s/a=skip /=-throw"])(
  "under CTest, the skipped case of %s hides no fixture that fails",
  (CASES) => {
    expect(ctest(discovered("DISCOVERY_MODE PRE_TEST"), { CASES }).stdout).toContain("a (Failed)");
  },
);

test.each(["throw", "-throw", "-fail"])("a fixture that does %s fails its case", (action) => {
  expect(ctest(discovered(), { CASES: `known=expected db/=${action} db/a` }).stdout).toContain(
    "db/a (Failed)",
  );
});
