// What the JUnit file says about a failure.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { buildScripted } from "./probe.js";
import { execCases, junitIn, runCases } from "./scripted.js";

beforeAll(buildScripted, 120_000);

test.each(["HRF:JUNIT,,r.xml", "JUNIT,,r.xml"])(
  "with result_code=no and the loggers %s, a shard reports a check that fails in a helper",
  (loggers) => {
    const { code, cwd } = execCases("a=helper b=mimic", [
      "--shard=1/1",
      "--result_code=no",
      `--logger=${loggers}`,
    ]);
    expect(junitIn(cwd).cases).toEqual(["a=failure", "b"]);
    expect(code).toBe(0);
  },
);

test.each([",", ".", "'", " "])("a locale may group digits with %j", (GROUPING) => {
  const { cwd, stderr } = runCases("a=checks b=helper>a", "--logger=JUNIT,,r.xml", {
    GROUPING,
    COUNT: "1500",
  });
  expect(stderr).toContain("1 passed, 1 failed, 0 skipped\n");
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).toMatch(
    /assertions="1502".*message="the helper fails"/s,
  );
});
