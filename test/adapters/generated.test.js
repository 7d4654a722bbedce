// Generated projects, each with one planted failure. The runner without us is the oracle.

import fc from "fast-check";
import { expect, test } from "vitest";
import { addFiles } from "../support/folders.js";
import { lineOf, projectOf, RUNNERS, traceOf, vitestConfig } from "./projects.js";

const TITLES = [
  "plain",
  "flaky: retries",
  "a,b",
  "x/y",
  "!no",
  "*",
  "slow @slow",
  `\${Math.random()}`,
];
const mode = fc.constantFrom(...Array(14).fill(""), ".skip", ".skip", ".only");
const hook = fc.constantFrom("", "", "", "first", "each", "skips");
const tests = fc.array(fc.record({ title: fc.constantFrom(...TITLES), mode }), {
  minLength: 1,
  maxLength: 3,
});
const file = fc.record({ hook, tests, suite: fc.record({ hook, mode, tests }) });
const projects = fc.record({
  files: fc.array(file, { minLength: 2, maxLength: 4 }),
  planted: fc.nat(),
  isParallel: fc.boolean(),
  shards: fc.integer({ min: 2, max: 3 }),
});

function filesOf(runner, { files, planted, isParallel }) {
  const count = files.reduce((sum, each) => sum + each.tests.length + each.suite.tests.length, 0);
  const first = runner === "mocha" ? "before" : "beforeAll";
  const HOOKS = {
    "": "",
    first: `${first}(() => {});`,
    each: "beforeEach(() => {});",
    skips:
      runner === "mocha"
        ? "before(function () { this.skip(); });"
        : "beforeEach(({ skip }) => skip());",
  };
  // Mocha's workers reject `.only`.
  const modeOf = (text) => (text === ".only" && runner === "mocha" && isParallel ? "" : text);
  let id = 0;
  const testText = (each) => {
    const body = `traced("${id} ${each.title.includes("@slow") ? "slow" : "quick"}${id === planted % count ? " planted" : ""}")();`;
    return `it${modeOf(each.mode)}(\`${each.title} n${id}\`, () => { ${body} if (${id++ === planted % count}) throw new Error("no"); });`;
  };
  const texts = files.map(({ hook: own, tests: top, suite }, at) => [
    `test/f${at}.test.js`,
    `${HOOKS[own]} ${top.map(testText).join("\n")}
    describe${modeOf(suite.mode)}("s${at}", () => { ${HOOKS[suite.hook]} ${suite.tests.map(testText).join("\n")} });`,
  ]);
  return Object.fromEntries(texts);
}

test.each(RUNNERS)(
  "%s runs what it would alone, less what is filtered out, and its shards add up",
  (runner) => {
    const property = fc.property(projects, (project) => {
      const cwd = projectOf(runner, filesOf(runner, project));
      const own =
        runner === "mocha"
          ? project.isParallel
            ? ["--parallel", "--jobs=2"]
            : []
          : project.isParallel
            ? []
            : ["--no-isolate", "--no-file-parallelism"];
      const configure = (isOn) =>
        addFiles(
          cwd,
          runner === "mocha"
            ? {
                ".mocharc.json": JSON.stringify({
                  require: isOn ? ["runparams/mocha"] : ["./trace.js"],
                }),
              }
            : { "vitest.config.js": vitestConfig({}, isOn ? "runparams()" : "") },
        );
      const outcome = (...lines) => {
        const results = lines.map((ours) => traceOf(cwd, lineOf(runner, ours, own)));
        return {
          ran: results.flatMap(({ ran }) => ran).sort(),
          fails: results.some(({ code }) => code !== 0),
        };
      };
      configure(false);
      const alone = outcome([]);
      configure(true);
      const shards = Array.from({ length: project.shards }, (_, at) => [
        `--shard=${at + 1}/${project.shards}`,
        "--random=7",
      ]);
      expect(outcome(...shards)).toEqual(alone);
      const quick = alone.ran.filter((name) => !name.includes("slow"));
      const filtered = outcome(["--run_test=!@slow:!s0 > flaky: retries n99"]);
      expect(filtered.ran).toEqual(quick);
      if (quick.length > 0)
        expect(filtered.fails).toBe(quick.some((name) => name.includes("planted")));
    });
    fc.assert(property, { numRuns: Number(process.env.TEST_RUNS ?? 6), endOnFailure: true });
  },
  3_600_000,
);
