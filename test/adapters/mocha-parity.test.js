import { test } from "vitest";
import { beside, expectParity, FAIL, PASSING, SHARED } from "./parity.js";

const NO_TESTS = { "test/a.test.js": 'describe("empty", () => {});' };

const PROJECTS = {
  ...SHARED,
  "a failing before": beside(`describe("s", () => { before(${FAIL}); it("c", traced("c")); });`),
  "a failing root after": beside(`after(${FAIL});`),
  "a root before that adds a failing test to an empty suite": beside(
    `import Mocha from "mocha"; const suite = describe("late", () => {});
    before(() => { suite.addTest(new Mocha.Test("c", ${FAIL})); });`,
  ),
  "a root before that declares a failing suite": beside(
    `before(() => { describe("late", () => { it("c", ${FAIL}); }); });`,
  ),
  "no tests": { code: 0, files: NO_TESTS },
  "no tests, with --fail-zero": { code: 1, files: NO_TESTS, flags: ["--fail-zero"] },
  "a --grep that finds nothing": beside("", { code: 0, flags: ["--grep", "zzz"] }),
  "the same, with --fail-zero": beside("", { flags: ["--grep", "zzz", "--fail-zero"] }),
  "an inverted --grep": beside(`it("c", ${FAIL});`, { flags: ["--grep", "ok", "--invert"] }),
  "--forbid-only": beside('it.only("c", traced("c"));', { flags: ["--forbid-only"] }),
  "--forbid-pending": beside('it("c");', { flags: ["--forbid-pending"] }),
  "--check-leaks": beside('it("c", () => { globalThis.leak = 1; });', { flags: ["--check-leaks"] }),
  "--async-only": beside("", { code: 2, flags: ["--async-only"] }),
  "done() called twice": beside('it("c", (done) => { done(); done(); });'),
  "a test that exits": {
    code: 3,
    files: { "test/a.test.js": 'it("c", () => process.exit(3));' },
  },
  "a failing global setup": beside("", {
    files: { "setup.js": `export const mochaGlobalSetup = ${FAIL};` },
    require: ["./setup.js"],
  }),
  "a failing root hook plugin": beside("", {
    files: { "setup.js": `export const mochaHooks = { afterAll: ${FAIL} };` },
    require: ["./setup.js"],
  }),
  "--delay": beside(`setTimeout(() => { it("c", ${FAIL}); run(); }, 20);`, { flags: ["--delay"] }),
  "--parallel with top-level await": beside(`await 1; it("c", ${FAIL});`, {
    flags: ["--parallel", "--jobs=2"],
  }),
  "a test that runs a Mocha of its own": {
    code: 0,
    files: {
      "test/a.test.js": `import Mocha from "mocha"; ${PASSING}
      it("inner", (done) => { new Mocha({ reporter: class {} }).run(() => done()); });`,
    },
  },
};

test.each(Object.keys(PROJECTS))("Mocha with %s ends as it does without the adapter", (name) => {
  expectParity("mocha", PROJECTS[name]);
});
