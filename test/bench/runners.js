// A suite for the adapters' benchmark: 24 files of 25 tests, each with two milliseconds of work.

import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "../..");

const FILES = Array.from({ length: 24 }, (_, number) => `test/file_${number}.test.js`);

const textOf = (file) => `describe("${file}", () => {
  for (let n = 0; n < 25; n++) {
    it("test " + n, () => {
      for (const end = performance.now() + 2; performance.now() < end; );
    });
  }
});`;

const LARGE_FILE = `for (let suite = 0; suite < 2000; suite++)
  describe("suite " + suite, () => {
    for (let n = 0; n < 10; n++) it("test " + n, () => {});
  });`;

/** Writes the suite into a directory, with a config for each runner with and without the adapter. */
export function writeSuite(top) {
  const cwd = join(top, "suite");
  mkdirSync(join(cwd, "test"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(top, "node_modules"));
  for (const name of ["package.json", "dist"])
    cpSync(join(ROOT, name), join(cwd, "node_modules/runparams", name), { recursive: true });
  cpSync(join(ROOT, "node_modules/mocha"), join(cwd, "node_modules/mocha"), { recursive: true });
  const files = {
    "package.json": '{ "type": "module" }',
    "own.config.js": "export default { test: { globals: true } };",
    "ours.config.js": `import runparams from "runparams/vitest";
      export default { plugins: [runparams()], test: { globals: true } };`,
    "large.js": LARGE_FILE,
    ...Object.fromEntries(FILES.map((file) => [file, textOf(file)])),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

const vitest = (config, ...flags) => [
  join(ROOT, "node_modules/vitest/vitest.mjs"),
  "run",
  `--config=${config}.config.js`,
  ...flags,
];
const mocha = (...flags) => ["node_modules/mocha/bin/mocha.js", "--reporter=dot", ...flags];
const adapted = (...flags) => mocha("--require=runparams/mocha", ...flags);
const shards = (line) => [1, 2, 3, 4].map(line);

export const LARGE_RUN = "Mocha, 20,000 empty tests in 2,000 suites, shuffled";

/** Title: for each contender, the commands whose times are summed. */
export const RUNS = {
  "Vitest, shuffled": {
    runparams: [vitest("ours", "--", "--random=7")],
    "--sequence.shuffle": [vitest("own", "--sequence.shuffle")],
  },
  "Vitest, four shards summed": {
    runparams: shards((index) => vitest("ours", "--", `--shard=${index}/4`)),
    "its own --shard": shards((index) => vitest("own", `--shard=${index}/4`)),
  },
  "Mocha, shuffled": { runparams: [adapted("--random=7")], "a plain run": [mocha()] },
  [LARGE_RUN]: {
    runparams: [adapted("large.js", "--random=7")],
    "a plain run": [mocha("large.js")],
  },
  "Mocha, four shards summed": {
    runparams: shards((index) => adapted(`--shard=${index}/4`)),
    "a quarter of the files each": shards((index) =>
      mocha(...FILES.slice(index * 6 - 6, index * 6)),
    ),
  },
};

/** The number of tests that a runner's output counts as passed. */
export function passedIn(output) {
  const [, ofMocha, ofVitest] = /(\d+) passing|Tests +(\d+) passed/.exec(output);
  return Number(ofMocha ?? ofVitest);
}
