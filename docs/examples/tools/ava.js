// Most of AVA's options. Only some are flags, and a config function gets `{ projectDir }`.
//
// Differences from AVA 7:
// - AVA rejects two config files, or one beside settings in `package.json`. The table reads the
//   nearest, and warns if another is in the same directory.
// - AVA starts its search at the nearest `package.json`, and reads no other. The table starts in
//   the working directory, and reads any `package.json` that has an `ava` key.
// - AVA ignores a `--config` file that does not exist. Here it is an error.
// - A `timeout` that is a number makes AVA time out at once. Here it is in milliseconds.
// - A repeated `--no-worker-threads` turns threads back on in AVA.
// - `run` is the name of the default command, so write a directory of that name as `./run`.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { defineTable } from "runparams";

function findPackage(directory) {
  if (existsSync(join(directory, "package.json"))) return directory;
  return dirname(directory) === directory ? undefined : findPackage(dirname(directory));
}

const patterns = { type: "string", positional: true, repeatable: true, sources: ["argv"] };

export default defineTable({
  name: "ava",
  syntax: "yargs",
  prefixes: false,
  exitCode: 1,
  configParameter: "config",
  defaultCommand: "run",
  examples: [{ command: "ava test.js:4,7-9", help: "Run the tests on some lines of a file" }],
  footer: "",
  files: {
    places: [["ava.config.js", "ava.config.cjs", "ava.config.mjs", "package.json"]],
    search: "repository",
    env: [],
    unknownKeys: "keep",
    functionArgument: ({ cwd }) => ({ projectDir: findPackage(cwd) ?? cwd }),
  },
  parameters: {
    config: { type: "path", sources: ["argv"], help: "Read this config file" },
    concurrency: {
      type: "unsigned",
      short: "c",
      defaultText: "depends on the cores",
      help: "Test files to run at once",
    },
    failFast: { type: "boolean", help: "Stop at the first failure" },
    match: { type: "string", short: "m", repeatable: true, help: "Select tests by title" },
    serial: { type: "boolean", short: "s", help: "Run one test at a time" },
    timeout: {
      type: "duration",
      short: "T",
      default: "10s",
      help: "Fail after this long without a result",
    },
    updateSnapshots: { type: "boolean", short: "u", help: "Replace the stored snapshots" },
    watch: { type: "boolean", short: "w", sources: ["argv"], help: "Run again after each change" },
    workerThreads: { type: "boolean", default: true, help: "Use threads instead of processes" },
    files: { type: "string", repeatable: true, sources: ["config-file"] },
    environmentVariables: { type: "map", sources: ["config-file"] },
    sortTestFiles: { type: "any", sources: ["config-file"] },
  },
  commands: {
    run: { hidden: true, parameters: { patterns } },
    debug: {
      description: "Run one test file under the inspector",
      parameters: { patterns, port: { type: "unsigned", default: 9229, sources: ["argv"] } },
    },
    "reset-cache": { description: "Delete AVA's temporary files" },
  },
});
