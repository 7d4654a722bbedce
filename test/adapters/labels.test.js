import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { unitFromTitle } from "../../src/adapters/units.ts";
import { lineOf, projectOf, RUNNERS, traceOf } from "./projects.js";

test.each([
  ["logs in (@smoke)", ["smoke"]],
  ["[@smoke] searches", ["smoke"]],
  ["pays @fast,@smoke", ["fast", "smoke"]],
  ["pays @fast/@smoke|@db@net", ["fast", "smoke", "db", "net"]],
  ['tagged "@smoke"!', ["smoke"]],
  ["mails a@example.org", []],
  ["loads @scope/name", []],
  ["has @Input()", []],
])("the title %s has the labels %j", (title, labels) => {
  expect(unitFromTitle(title).labels).toEqual(labels);
});

test.each(RUNNERS)(
  "%s: a broken link as .env matters only if something of ours is set",
  (runner) => {
    const cwd = projectOf(runner, { "test/a.test.js": 'it("x (@smoke)", traced("x"));' });
    expect(traceOf(cwd, lineOf(runner, ["--run_test=@smoke"]))).toMatchObject({
      code: 0,
      ran: ["x"],
    });
    symlinkSync("missing", join(cwd, ".env"));
    expect(traceOf(cwd, lineOf(runner, []))).toMatchObject({ code: 0, ran: ["x"], stderr: "" });
    expect(traceOf(cwd, lineOf(runner, ["--random=7"])).code).toBe(200);
  },
);
