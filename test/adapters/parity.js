// Each project runs without the adapter, and then with it in each way that leaves no test out.

import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { addFiles } from "../support/folders.js";
import { lineOf, projectOf, traceOf, vitestConfig } from "./projects.js";

const WAYS = [[], ["--random=7"], ["--run_test=*"], ["--shard=1/1"]];

const REPORTS = {
  mocha: {
    flags: ["--reporter", "json", "--reporter-option", "output=report.json"],
    results: (report) =>
      ["passes", "pending", "failures"].flatMap((state) =>
        report[state].map(({ fullTitle }) => `${fullTitle}: ${state}`),
      ),
  },
  vitest: {
    flags: ["--reporter=json", "--outputFile=report.json"],
    results: (report) =>
      report.testResults.flatMap(({ name, status, message, assertionResults }) => [
        `${name}: ${status} ${message}`,
        ...assertionResults.map((test) => `${name} ${test.fullName}: ${test.status}`),
      ]),
  },
};

function outcomeOf(runner, cwd, ours, { flags = [], env }) {
  const read = (name) =>
    existsSync(join(cwd, name)) ? JSON.parse(readFileSync(join(cwd, name), "utf8")) : undefined;
  for (const name of ["report.json", "coverage", "loads.txt"])
    rmSync(join(cwd, name), { recursive: true, force: true });
  const { flags: reporting, results } = REPORTS[runner];
  const { code, ran } = traceOf(cwd, lineOf(runner, ours, [...reporting, ...flags]), env);
  const report = read("report.json");
  const coverage = read("coverage/coverage-summary.json");
  return { code, ran, results: report && results(report).sort(), coverage };
}

/** `code` is what the runner gives by itself, which shows that the project does what its name says. */
export function expectParity(runner, project) {
  const { files, config, code } = project;
  const cwd = projectOf(runner, files, config);
  const configWith = (isOn) =>
    runner === "mocha"
      ? {
          ".mocharc.json": JSON.stringify({
            require: [...(project.require ?? ["./trace.js"]), ...(isOn ? ["runparams/mocha"] : [])],
          }),
        }
      : { "vitest.config.js": vitestConfig(config, isOn ? "runparams()" : "") };
  addFiles(cwd, configWith(false));
  const alone = outcomeOf(runner, cwd, [], project);
  expect(alone.code).toBe(code);
  addFiles(cwd, configWith(true));
  for (const ours of WAYS) expect(outcomeOf(runner, cwd, ours, project), ours[0]).toEqual(alone);
}

export const PASSING = 'describe("ok", () => { it("a", traced("a")); it("b", traced("b")); });';
export const FAIL = '() => { throw new Error("no"); }';

/** A project of a passing file and this one. */
export const beside = (text, more = {}) => ({
  code: 1,
  ...more,
  files: { "test/ok.test.js": PASSING, "test/odd.test.js": text, ...more.files },
});

/** The ways to fail, or to pass oddly, that both runners have. */
export const SHARED = {
  "passing tests": beside('it("c", traced("c"));', { code: 0 }),
  "a failing test": beside(`it("c", ${FAIL});`),
  "only skipped tests": { code: 0, files: { "test/a.test.js": 'it.skip("a", traced("a"));' } },
  "a file that throws": beside('throw new Error("no");'),
  "a syntax error": beside("it(;"),
  "a suite that throws": beside(`describe("s", ${FAIL});`),
  "a failing beforeEach": beside(
    `describe("s", () => { beforeEach(${FAIL}); it("c", traced("c")); });`,
  ),
  "a timeout": beside('it("c", () => new Promise(() => setTimeout(() => {}, 300)));', {
    config: { testTimeout: 100 },
  }),
  "an uncaught exception": beside(`it("c", () => new Promise(() => setTimeout(${FAIL})));`, {
    config: { testTimeout: 100 },
  }),
  "twins, of which one fails": beside(`it("c", traced("c")); it("c", ${FAIL});`),
  "odd titles": beside(`describe("", () => { it("", traced("c")); it("a,b:!c/*@d", ${FAIL}); });`),
  "a .only": beside(`it.only("c", traced("c")); it("d", ${FAIL});`, { code: 0 }),
  "top-level await": beside(`await 1; it("c", ${FAIL});`),
  "no test file": { code: 1, files: { "test/": "" } },
  "a file that declares one more test on its second load": beside(
    `import fs from "node:fs"; fs.appendFileSync("loads.txt", "x");
    if (fs.readFileSync("loads.txt").length > 1) it("more", traced("more")); it("last", ${FAIL});`,
  ),
};
