import { test } from "vitest";
import { beside, expectParity, FAIL, SHARED } from "./parity.js";

const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, module: "preserve", skipLibCheck: true, types: [] },
  include: ["test/*.ts"],
});
const typed = (text, type) =>
  beside(text, {
    flags: ["--typecheck"],
    files: {
      "tsconfig.json": TSCONFIG,
      "test/a.test-d.ts": `import { test } from "vitest"; test("t", () => { const n: ${type} = 1; });`,
    },
  });
const inPool = (config) => beside(`it("c", ${FAIL});`, { config });
const TRIVIAL = 'it("c", traced("c"));';

const PROJECTS = {
  ...SHARED,
  "a failing beforeAll": beside(`describe("s", () => { beforeAll(${FAIL}); it("c", () => {}); });`),
  "a failing afterAll": beside(`afterAll(${FAIL}); ${TRIVIAL}`),
  "a file that declares no test": beside(""),
  "an empty suite": beside(`describe("s", () => {}); ${TRIVIAL}`),
  "the same, with passWithNoTests": beside('describe("s", () => {});', {
    code: 0,
    config: { passWithNoTests: true },
  }),
  "an unhandled rejection": beside(
    'it("c", () => new Promise((done) => { Promise.reject(new Error("no")); setTimeout(done, 50); }));',
  ),
  "a .only in CI": beside('describe.only("s", () => { it("c", traced("c")); });', {
    env: { CI: "1" },
  }),
  "a test that should fail and passes": beside('it.fails("c", traced("c"));'),
  "a missing snapshot in CI": beside('it("c", () => expect(1).toMatchSnapshot());', {
    env: { CI: "1" },
  }),
  "an obsolete snapshot in CI": beside(TRIVIAL, {
    env: { CI: "1" },
    files: { "test/__snapshots__/odd.test.js.snap": "exports[`gone 1`] = `1`;" },
  }),
  "a test without the required assertion": beside(TRIVIAL, {
    config: { expect: { requireAssertions: true } },
  }),
  "an unknown tag": beside('it("c", { tags: ["nope"] }, traced("c"));'),
  "a -t that finds nothing": beside(TRIVIAL, { code: 0, flags: ["-t", "zzz"] }),
  "a failing setup file": beside(TRIVIAL, {
    config: { setupFiles: ["setup.js"] },
    files: { "setup.js": 'throw new Error("no");' },
  }),
  "a failing global setup": beside(TRIVIAL, {
    config: { globalSetup: ["setup.js"] },
    files: { "setup.js": `export default ${FAIL};` },
  }),
  "a worker that dies": beside('it("c", () => { process.kill(process.pid, "SIGKILL"); });'),
  "concurrent tests that wait for each other": beside(
    `let open; const gate = new Promise((done) => { open = done; });
    it.concurrent("c", () => gate); it.concurrent("d", () => open());
    for (const name of "efghij") it(name, traced(name));`,
    { code: 0 },
  ),
  "a failing test beside a type test": typed(`it("c", ${FAIL});`, "number"),
  "a failing type test": typed(TRIVIAL, "string"),
  "an untested file and a coverage threshold": beside(
    'import { used } from "../src/used.js"; it("c", () => { used(); });',
    {
      flags: ["--coverage"],
      config: {
        coverage: { include: ["src/**"], reporter: ["json-summary"], thresholds: { lines: 90 } },
      },
      files: {
        "src/used.js": "export const used = () => 1;",
        "src/unused.js": "export const unused = () => 1;",
      },
    },
  ),
  "a --project that does not exist": beside(TRIVIAL, {
    flags: ["--project=nope"],
    config: { projects: [{ test: { name: "unit", globals: true } }] },
  }),
  "more shards of its own than files": beside(TRIVIAL, { flags: ["--shard=1/3"] }),
  "a runner of its own that fails tests": beside(TRIVIAL, {
    config: { runner: "./runner.ts" },
    files: {
      "runner.ts": `import { TestRunner } from "vitest";
      export default class extends TestRunner { onAfterTryTask(): void { throw new Error("no"); } }`,
    },
  }),
  threads: inPool({ pool: "threads" }),
  vmThreads: inPool({ pool: "vmThreads" }),
  "no isolation": inPool({ isolate: false }),
};

test.each(Object.keys(PROJECTS))("Vitest with %s ends as it does without the adapter", (name) => {
  expectParity("vitest", PROJECTS[name]);
});
