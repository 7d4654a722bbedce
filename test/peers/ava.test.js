// Compares the AVA table with AVA's own loader on random projects, and with its command on flags.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { resolve } from "runparams";
import { expect, test } from "vitest";
import table from "../../docs/examples/tools/ava.js";
import { ROOT } from "../support/folders.js";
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
  textsOf,
  writeLayouts,
} from "./layouts.js";

const flagKeys = {
  concurrency: fc.integer({ min: 1, max: 3 }),
  failFast: fc.boolean(),
  match: listOf(one("a*", "*a")),
  serial: fc.boolean(),
  timeout: one("20s", "2m", "30000"),
  workerThreads: fc.boolean(),
};
const settings = someOf({
  ...flagKeys,
  files: listOf(one("test/*.js", "!x.js")),
  environmentVariables: someOf({ A: one("1", "") }),
  extensions: one(["js"], { ts: "module" }),
});
const MILLISECONDS = { "20s": 20_000, "2m": 120_000, "10s": 10_000 };

/** Gives AVA's options the form of the table's config. */
const normalized = ({ match = [], timeout = "10s", workerThreads = true, ...others }) => ({
  ...others,
  match: [match].flat(),
  timeout: MILLISECONDS[timeout] ?? Number(timeout),
  workerThreads,
});

function moduleText(file, data, isFunction) {
  const json = JSON.stringify(data);
  if (file.endsWith(".json")) return json;
  const value = isFunction ? `async ({ projectDir }) => ({ ...${json}, root: projectDir })` : json;
  return `${file.endsWith(".mjs") ? "export default" : "module.exports ="} ${value};`;
}

const NAMES = ["js", "cjs", "mjs"].map((each) => `ava.config.${each}`);
const layout = fc
  .record({
    files: filesOf([...NAMES, ...NAMES.map((name) => `pkg/${name}`)], settings),
    named: settings,
    manifest: maybe(settings.filter((each) => Object.keys(each).length > 0)),
    isFunction: fc.boolean(),
    below: one("pkg", "pkg/test"),
    argv: one([], [], ["--config", "named.mjs"]),
  })
  // AVA rejects a package.json with settings below a config file. The table takes the nearer one.
  .filter(({ files, manifest }) => !manifest || !NAMES.some((name) => name in files))
  .map(({ files, named, manifest, isFunction, below, argv }) => ({
    files: textsOf(
      { ...files, [`${below}/named.mjs`]: named, "pkg/package.json": { ava: manifest } },
      (file, data) => moduleText(file, data, isFunction),
    ),
    below,
    argv,
  }));

const loader = `import { loadConfig } from ${moduleUrl("ava/lib/load-config.js")};
  const MILLISECONDS = ${JSON.stringify(MILLISECONDS)};
  async function load({ cwd, argv }) {
    const { config } = await loadConfig({ configFile: argv[1], resolveFrom: cwd });
    const { projectDir, configFile, nonSemVerExperiments, ...settings } = config;
    return (${normalized})({ files: [], environmentVariables: {}, ...settings });
  }`;

test("random files give the same result as AVA, with a warning where AVA reports a conflict", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader,
    view: ({ config, unknown, warnings }) =>
      warnings.some(({ code }) => code === "several-config-files")
        ? "error"
        : { ...config, ...unknown, config: undefined, patterns: undefined },
  }));

const REPORTING_TEST = `import { writeFileSync } from "node:fs";
  import test from ${moduleUrl("ava/entrypoints/main.mjs")};
  import options from ${moduleUrl("ava/lib/worker/options.cjs")};
  writeFileSync("options.json", JSON.stringify(options.get()));
  test("a", (t) => t.pass());`;

test("random flags override package.json as they do in AVA", async () => {
  const line = lineOf(
    "-c 2",
    "--concurrency=3",
    "--fail-fast",
    "--no-fail-fast",
    "-m a",
    "--match=*",
    "-s",
    "--serial=false",
    "-T 2m",
    "--timeout=40000",
    "--no-worker-threads",
    "-u",
    "-su",
  );
  // AVA makes a list of a repeated --no-worker-threads, which counts as true.
  const withOneNegation = line.filter(
    (args) => args.filter((arg) => arg === "--no-worker-threads").length < 2,
  );
  const layouts = fc.sample(fc.tuple(someOf(flagKeys), withOneNegation), 20).map(([ava, argv]) => ({
    files: { "package.json": JSON.stringify({ ava }), "test.mjs": REPORTING_TEST },
    argv: [...argv, "test.mjs"],
  }));
  const view = (options) =>
    Object.keys(flagKeys)
      .map((key) => options[key] || false)
      .concat(options.updateSnapshots || false);
  for (const input of writeLayouts(layouts)) {
    const { stdout, stderr } = node(
      [join(ROOT, "node_modules/ava/entrypoints/cli.mjs"), ...input.argv],
      input,
    );
    expect(stdout, `${input.argv.join(" ")}\n${stderr}`).toContain("1 test passed");
    const options = JSON.parse(readFileSync(join(input.cwd, "options.json"), "utf8"));
    const { config } = await resolve(table, input);
    expect(view(config), input.argv.join(" ")).toEqual(view(normalized(options)));
  }
}, 120_000);
