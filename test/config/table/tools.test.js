// The sample tools, run as their users would run them.

import { join } from "node:path";
import { expect, test } from "vitest";
import { table as big } from "../../../fixtures/tools/big.js";
import { folder, ROOT } from "../../support/folders.js";
import { node } from "../../support/processes.js";

function tool(name, line, options) {
  const { code, stdout, stderr } = node(
    [join(ROOT, `fixtures/tools/${name}.js`), ...line.split(" ")],
    options,
  );
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("the runner combines its file, its variables and its command line", () => {
  const root = folder({
    "package.json": "{}",
    ".latterc.yaml":
      "require: [setup.js]\nreporter-option: { depth: 1.10 }\ncoverage:\n  out_dir: cov\nforce: true",
    "sub/": "",
  });
  const env = { LATTE_COVERAGE_PROVIDER: "istanbul" };
  expect(
    tool("runner", "-vv a.js -r ts.js --no-timeout -O a=b -j4 b.js", {
      cwd: join(root, "sub"),
      env,
    }),
  ).toEqual({
    command: "run",
    config: {
      verbose: 2,
      color: true,
      spec: [join(root, "sub/a.js"), join(root, "sub/b.js")],
      require: [join(root, "setup.js"), join(root, "sub/ts.js")],
      timeout: 0,
      reporterOption: { depth: "1.10", a: "b" },
      jobs: 4,
      coverage: { provider: "istanbul", outDir: join(root, "cov") },
    },
  });
});

test("the big runner takes each option in camelCase and in kebab-case", () => {
  expect(Object.keys(big.parameters).length).toBeGreaterThanOrEqual(100);
  const line = "login --run-in-band --selectProjects a b --watchAll --no-stack-trace --base-url x";
  expect(tool("big", line, { env: { BIG_DRY_RUN: "1", BIG_CIMODE: "1" } })).toMatchObject({
    patterns: ["login"],
    runInBand: true,
    selectProjects: ["a", "b"],
    watchAll: true,
    noStackTrace: true,
    baseURL: "x",
    dryRun: true,
    ciMode: true,
  });
});

test.each([
  [
    "mocha -r ts-node/register --all",
    "run",
    ["text"],
    ["mocha", "-r", "ts-node/register", "--all"],
  ],
  ["-r lcov node -- report --help", "run", ["lcov"], ["node", "--", "report", "--help"]],
  ["-r report -- report", "run", ["report"], ["report"]],
  ["-a report -r html", "report", ["html"], []],
])("the wrapper reads %s", (line, command, reporter, rest) => {
  expect(tool("wrapper", line)).toMatchObject({ command, config: { reporter }, rest });
});
