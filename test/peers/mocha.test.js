// A table, held against Mocha's own loadOptions on random projects.

import { join } from "node:path";
import fc from "fast-check";
import { resolve, resolveSync } from "runparams";
import { expect, test } from "vitest";
import table from "../../docs/examples/tools/mocha.js";
import { addFiles, folder, ROOT } from "../support/folders.js";
import { node } from "../support/processes.js";

const one = (...words) => fc.constantFrom(...words);
const name = one("a", "b", "c", "d e");
const names = fc.oneof(name, fc.array(name, { maxLength: 2 }));
const keyed = (keys, value) => fc.tuple(one(...keys), value);
const settings = fc
  .tuple(
    ...[
      keyed(["require", "r"], names),
      keyed(["ignore", "exclude"], names),
      keyed(["spec"], names),
      keyed(["reporter", "R"], one("dot", "tap")),
      keyed(["retries"], fc.nat(3)),
      keyed(["bail", "b"], fc.boolean()),
      keyed(["check-leaks"], fc.boolean()),
      keyed(["import"], one("tsx", ["tsx", "x"])),
    ].map((entry) => fc.option(entry, { freq: 2 })),
  )
  .map((entries) => Object.fromEntries(entries.filter(Boolean)));
const line = fc
  .array(
    fc.oneof(
      one(
        "--bail",
        "-b",
        "--no-bail",
        "--exit",
        "--no-exit",
        "--bail=false",
        "--retries=2",
        "--require=a,b",
        "x.js",
        "y.js",
      ).map((word) => [word]),
      keyed(["--require", "-r", "--ignore", "--exclude", "-R", "--reporter", "-g"], name),
    ),
    { maxLength: 4 },
  )
  .map((pieces) => pieces.flat());
const RC_FILES = ["cjs", "js", "mjs", "yaml", "yml", "jsonc", "json"].map(
  (each) => `.mocharc.${each}`,
);
const layout = fc.record({
  files: fc.dictionary(one(...RC_FILES), settings, { maxKeys: 3 }),
  named: settings,
  manifest: fc.option(settings, { nil: undefined }),
  variable: line,
  argv: line,
  choice: one([], [], ["--no-config"], ["--config", "named.json"]),
  below: one(".", "test/deep"),
});

function textOf(file, data) {
  const json = JSON.stringify(data);
  if (file.endsWith(".mjs")) return `export default ${json};`;
  return file.endsWith("js") ? `module.exports = ${json};` : json;
}

function inputOf(root, { files, named, manifest, variable, argv, choice, below }) {
  addFiles(root, {
    ...Object.fromEntries(Object.entries(files).map(([file, data]) => [file, textOf(file, data)])),
    [`${below}/named.json`]: JSON.stringify(named),
    "package.json": JSON.stringify({ mocha: manifest }),
  });
  const MOCHA_OPTIONS = variable.map((word) => `"${word}"`).join(" ");
  return { cwd: join(root, below), env: { MOCHA_OPTIONS }, argv: [...choice, ...argv] };
}

/** Mocha reads the directory and the variable from its process, so it gets one of its own. */
function mochaOptions(inputs) {
  const loader = join(ROOT, "node_modules/mocha/lib/cli/options.cjs");
  const program = `
    const { loadOptions } = require(${JSON.stringify(loader)});
    const answers = JSON.parse(require("fs").readFileSync(0)).map(({ cwd, env, argv }) => {
      process.chdir(cwd);
      Object.assign(process.env, env);
      return loadOptions(argv);
    });
    console.log(JSON.stringify(answers));`;
  return JSON.parse(node(["-e", program], { input: JSON.stringify(inputs) }).stdout);
}

test("random files, variables and arguments give the same result as Mocha", async () => {
  const root = folder();
  const inputs = fc.sample(layout).map((each, index) => inputOf(join(root, `${index}`), each));
  const answers = mochaOptions(inputs);
  // Mocha drops the repeats in a list, and makes [""] of an empty one.
  const once = (list = []) => [...new Set(list)].filter(Boolean);
  for (const [index, input] of inputs.entries()) {
    const {
      _: spec,
      require,
      ignore,
      reporter,
      grep,
      retries,
      bail,
      exit,
      ...others
    } = answers[index];
    const result = resolveSync(table, input);
    const { config, unknown } = result;
    expect(await resolve(table, input)).toEqual(result);
    expect(
      {
        ...config,
        config: undefined,
        spec: once(config.spec).sort(),
        require: once(config.require),
        ignore: once(config.ignore),
        ...unknown,
      },
      JSON.stringify(input),
    ).toEqual({
      ...{
        reporter,
        grep,
        retries,
        bail,
        exit,
        "check-leaks": others["check-leaks"],
        import: others.import,
      },
      spec: spec.sort(),
      require: once(require),
      ignore: once(ignore),
    });
  }
});
