// Compares the Jasmine table with Jasmine's own command and config loader on random projects.

import { join } from "node:path";
import fc from "fast-check";
import { resolve } from "runparams";
import { expect, test } from "vitest";
import table from "../../docs/examples/tools/jasmine.js";
import { folder, ROOT } from "../support/folders.js";
import { node } from "../support/processes.js";
import {
  expectAgreement,
  filesOf,
  lineOf,
  listOf,
  maybe,
  moduleUrl,
  one,
  someOf,
  textOf,
  textsOf,
} from "./layouts.js";

const settings = someOf({
  spec_dir: one("spec", "test"),
  spec_files: listOf(one("**/*Spec.js", "!a.js")),
  helpers: listOf(one("h.js", "i.js")),
  requires: listOf(one("tsx", "b")),
  env: someOf({
    random: fc.boolean(),
    stopOnSpecFailure: fc.boolean(),
    forbidDuplicateNames: fc.boolean(),
  }),
});

const layout = fc
  .record({
    files: filesOf(
      ["mjs", "json", "js", "cjs"].map((each) => `spec/support/jasmine.${each}`),
      settings,
      3,
    ),
    named: fc.record({ "a.json": settings, "b.mjs": settings }),
    isModule: fc.boolean(),
    below: one(".", ".", "spec"),
    variable: maybe(one("a.json", "b.mjs", "missing.json")),
    line: lineOf(
      "a.js",
      "b.js",
      "--helper=j.js",
      "--require=c",
      "--random=true",
      "--random=false",
      "--fail-fast",
      "--config=a.json",
      "--config=b.mjs",
    ),
  })
  .map(({ files, named, isModule, below, variable, line }) => ({
    files: textsOf(
      { ...files, ...named, "package.json": isModule ? { type: "module" } : {} },
      (file, data) => textOf(file, data, isModule),
    ),
    below,
    argv: line,
    env: { JASMINE_CONFIG_PATH: variable },
  }));

// The runner records what Jasmine's command and `loadConfigFile` ask of it.
const loader = `import Command from ${moduleUrl("jasmine/lib/command.js")};
  import RunnerBase from ${moduleUrl("jasmine/lib/runner_base.js")};
  async function load({ cwd, argv, env }) {
    process.env.JASMINE_CONFIG_PATH = env.JASMINE_CONFIG_PATH ?? "";
    const seen = { helper: [], require: [], spec_files: [], env: { random: true, stopOnSpecFailure: false } };
    class Jasmine extends RunnerBase {
      configureEnv({ stopSpecOnExpectationFailure, ...env }) { Object.assign(seen.env, env); }
      randomizeTests(random) { seen.env.random = random; }
      addMatchingHelperFiles(patterns) { seen.helper.push(...patterns); }
      addMatchingSpecFiles(patterns) { seen.spec_files.push(...patterns); }
      addRequires(names) { seen.require.push(...names); }
      execute(files) { Object.assign(seen, { files, spec_dir: this.specDir }); }
    }
    await new Command(cwd, "", { Jasmine, platform: () => "linux" }).run(argv);
    return seen;
  }`;

test("random files, variables and arguments give the same result as Jasmine", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader,
    view: ({ config: { files, helper, require, spec_dir, spec_files, env }, unknown }) => ({
      ...{ files, helper, require, spec_dir, spec_files },
      env: { ...env, ...unknown.env },
    }),
  }));

test("the table reads the file that `jasmine init` writes", async () => {
  const cwd = folder();
  node([join(ROOT, "node_modules/jasmine/bin/jasmine.js"), "init"], { cwd });
  expect(await resolve(table, { argv: [], env: {}, cwd })).toMatchObject({
    config: { spec_dir: "spec", spec_files: [expect.any(String)], helper: [expect.any(String)] },
    files: [join(cwd, "spec/support/jasmine.mjs")],
    warnings: [],
  });
});
