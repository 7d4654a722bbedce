// Builds dist/. Each source module goes into one file, which the entries share.

import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import { build } from "rolldown";

const ENTRIES = {
  index: "src/index.ts",
  boost: "src/presets/boost.ts",
  ttb: "src/presets/ttb.ts",
  select: "src/select/index.ts",
  generate: "src/config/generate/index.ts",
  mocha: "src/adapters/mocha/index.ts",
  vitest: "src/adapters/vitest/index.ts",
  help: "src/config/resolve/builtin-flags.ts",
  "json-schema": "src/config/values/json-schema/index.ts",
  command: "src/cli/bin.ts",
  "cmake/discover": "src/runner/cmake/discover.ts",
  "index-for-bundlers": "src/config/bundlers/index.ts",
  "resolve-for-bundlers": "src/config/bundlers/resolve.ts",
  "generate-for-bundlers": "src/config/bundlers/generate.ts",
};

/** Vitest loads these for each test file, in a browser too, so they hold only what they use. */
const WORKER_ENTRIES = {
  "vitest-runner": "src/adapters/vitest/runner.ts",
  "vitest-browser": "src/adapters/vitest/browser.ts",
};

/**
 * Each file costs a start most of a millisecond, so modules that load together share one. A module
 * goes to the first of these that names it, or that names a module which imports it.
 */
const SHARED = [
  {
    name: "engine",
    // With `run-keys` in it, the entry `boost` would need a second file.
    test: /config.(resolve.(parse|resolve)|table.define)\b|run-keys/,
  },
  // What the command needs at each start, and some other entry needs too.
  {
    name: "basics",
    test: /(exit-error|shard-spec|serialize|generate.explanation|json-output|sink-check|recognize|runner.process.program)\.ts/,
  },
  // `load` requires this file itself. It exports `readers` because the bundlers' entry imports that.
  { name: "readers", test: /config.sources.readers/ },
  { name: "help", test: /config.help.(?!topics)/ },
  { name: "selection", test: /src.select.(?!index)/ },
  { name: "generators", test: /config.generate.(?!index)/ },
];

/** The CommonJS files name a built file, and are named as one, by these paths. */
const BUILT = ["./command.js", "./file-packages.cjs", "./schema-packages.cjs"];

/** One character outside ASCII makes Node decode a whole file the slow way. */
const ascii = {
  name: "ascii",
  renderChunk: (code) =>
    code.replace(
      /[\x80-\uffff]/g,
      (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`,
    ),
};

/** For coverage. `ascii` is then left out, because it would move the columns. */
const sourcemap = process.argv.includes("--source-maps");

/** Doc comments ship in the type declarations. In the code they would only slow down each start. */
const comments = { jsdoc: false };

function bundle(input, output) {
  return build({
    input,
    platform: "node",
    plugins: sourcemap ? [] : [ascii],
    external: (id) => BUILT.includes(id) || !(isAbsolute(id) || /^(\.|src\/)/.test(id)),
    makeAbsoluteExternalsRelative: false,
    optimization: { inlineConst: false },
    transform: { target: "node20.19" },
    output: {
      dir: "dist",
      minify: false,
      sourcemap,
      comments,
      minifyInternalExports: false,
      ...output,
    },
  });
}

process.chdir(join(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });
await Promise.all([
  bundle(ENTRIES, { codeSplitting: { groups: SHARED }, chunkFileNames: "shared-[name].js" }),
  bundle(WORKER_ENTRIES, { chunkFileNames: "vitest-browser-and-runner.js" }),
  bundle(
    {
      cli: "src/cli/launch.cts",
      "cmake/launcher": "src/runner/cmake/launcher.cts",
      "file-packages": "src/config/bundlers/file-packages.cts",
      "schema-packages": "src/config/bundlers/schema-packages.cts",
    },
    { format: "cjs", entryFileNames: "[name].cjs" },
  ),
]);
copyFileSync("src/runner/cmake/Runparams.cmake", "dist/cmake/Runparams.cmake");
chmodSync("dist/cli.cjs", 0o755);

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
if (!process.argv.includes("--no-types"))
  execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", ".build"], {
    stdio: "inherit",
  });
