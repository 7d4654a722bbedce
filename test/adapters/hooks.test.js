// Mocha projects whose hooks change the tests during the run.

import { describe, expect, test } from "vitest";
import { projectOf, traceOf } from "./projects.js";

const HEAD =
  'import Mocha from "mocha"; const late = (title) => new Mocha.Test(title, traced(title));';
const projectWith = (source) => projectOf("mocha", { "test/a.test.js": HEAD + source });
const mocha = (source, ...flags) => traceOf(projectWith(source), ["mocha", ...flags]);

describe.each([[[]], [["--parallel"]]])("with %j", (mode) => {
  test("the filters apply to the suites that a hook creates", () => {
    const source = `describe("s", () => {
      before(function () {
        const created = Mocha.Suite.create(this.test.parent, "created");
        for (const title of ["a", "b @slow"]) created.addTest(late(title));
        const built = new Mocha.Suite("built @slow");
        built.addTest(late("c"));
        created.addSuite(built);
      });
      it("x", traced("x"));
    });`;
    expect(mocha(source, ...mode, "--run_test=!@slow")).toMatchObject({ code: 0, ran: ["a", "x"] });
  });

  test("a test that a hook adds to a later suite runs, or fails the run", () => {
    const cwd = projectWith(`let target, isReady;
      describe("first", () => {
        before(() => { target.addTest(new Mocha.Test("late", () => traced(isReady ? "late" : "unready")())); });
        it("x", traced("x"));
      });
      describe("second", () => {
        before(() => { isReady = true; });
        after(() => { isReady = false; });
        target = describe("inner", () => it("y", traced("y")));
      });`);
    const runs = [2, 3, 4, 5, 6].map((seed) =>
      traceOf(cwd, ["mocha", ...mode, `--random=${seed}`]),
    );
    expect(new Set(runs.map(({ code, ran }) => `${code} ${ran}`))).toEqual(
      new Set(["0 late,x,y", "1 y"]),
    );
  });
});

test.each([
  'beforeEach(function () { this.currentTest.title += " (renamed)"; });',
  'before(function () { this.test.parent.title = "renamed"; });',
  "before(function () { this.test.parent.tests.pop(); });",
  "after(() => process.exit(0));",
  "this.retries(1); let count = 0; it('flaky', () => { if (count++ === 0) throw new Error(); });",
])("%s is no error", (hook) => {
  const source = `describe("s", function () { ${hook} it("x", () => {}); it("y", () => {}); });`;
  expect(mocha(source, "--run_test=s")).toMatchObject({ code: 0, stderr: "" });
});

test.each([
  ['it("x", () => process.exit(0)); it("y", () => {});', "did not run: x and y"],
  [
    'it("x", () => { throw new Error(); }); after(() => process.exit(0));',
    "after a test had failed",
  ],
])("%s fails the run", (source, message) => {
  for (const flag of ["--run_test=*", "--logger=HRF:JUNIT,,r.xml"])
    expect(mocha(source, flag)).toMatchObject({
      code: 200,
      stderr: expect.stringContaining(message),
    });
});
