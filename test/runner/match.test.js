// Finding tests: `list` and `match`.

import { expect, test } from "vitest";
import { junitIn, projectOf, runIn } from "./scripted.js";

const TWO = { t: "io/open io/reads=pass>io/open math/add=fail", u: "io/reads z=off" };

test.each([
  ["", ["t: io/open", "t: io/reads", "t: math/add", "u: io/reads"]],
  [" --match read", ["t: io/open", "t: io/reads", "u: io/reads"]],
  [" --match ^u:", ["u: io/reads"]],
  [" -t math --match a", ["t: math/add"]],
  [" --match read --shard 2/2", ["u: io/reads"]],
])("list%s prints what a run would run", (flags, labels) => {
  const cwd = projectOf(TWO);
  expect(runIn(cwd, `t u --list${flags}`)).toMatchObject({
    code: 0,
    ran: [],
    stdout: `${labels.join("\n")}\n`,
  });
  expect(runIn(cwd, `t u -j1${flags}`).ran).toEqual(labels.map((label) => label.slice(3)));
});

test("list follows rerun_failed, and leaves the record and the JUnit file alone", () => {
  const cwd = projectOf(TWO);
  runIn(cwd, "t u --isolate=case --logger=JUNIT,,r.xml");
  runIn(cwd, "t u --list --logger=JUNIT,,r.xml");
  expect(runIn(cwd, "--rerun_failed --isolate=case --list").stdout).toBe("t: math/add\n");
  expect(junitIn(cwd).cases).toContain("math/add=failure");
});

test.each([
  ["--match nothing", "matches none of the selected"],
  ["--match (", "match: "],
  ["-t read", "io/reads"],
])("%s is an error that says: %s", (flags, text) => {
  expect(runIn(projectOf(TWO), `t ${flags}`)).toMatchObject({
    code: 200,
    stderr: expect.stringContaining(text),
  });
});
