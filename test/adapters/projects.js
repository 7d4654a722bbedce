// Small Mocha and Vitest projects, with this package installed as npm would leave it.

import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { addFiles, folder, ROOT } from "../support/folders.js";
import { lines, run } from "../support/processes.js";

/** RUNNERS_FROM names a directory with other versions of the runners in its node_modules. */
export const MODULES = join(process.env.RUNNERS_FROM ?? ROOT, "node_modules");

export const majorOf = (runner) =>
  Number.parseInt(JSON.parse(readFileSync(join(MODULES, runner, "package.json"))).version, 10);

export const RUNNERS = ["mocha", "vitest"];

/** A command line: the runner's own flags, then ours. */
export const lineOf = (runner, ours, own = []) =>
  runner === "mocha" ? ["mocha", ...own, ...ours] : ["vitest", "run", ...own, "--", ...ours];

function installed(runner) {
  const top = folder({ "runners/app/node_modules/.bin/": "" });
  const root = join(top, "runners/app");
  const modules = join(root, "node_modules");
  symlinkSync(join(ROOT, "node_modules"), join(top, "node_modules"));
  symlinkSync(MODULES, join(top, "runners/node_modules"));
  for (const name of ["package.json", "dist"]) {
    const filter = (path) => !/\/types$|\.map$/.test(path);
    cpSync(join(ROOT, name), join(modules, "runparams", name), { recursive: true, filter });
  }
  // The runners may bring other versions of our dependencies, as Mocha 11 does of js-yaml.
  mkdirSync(join(modules, "runparams/node_modules"));
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"))).dependencies))
    symlinkSync(join(ROOT, "node_modules", name), join(modules, "runparams/node_modules", name));
  if (runner === "mocha") {
    // Mocha looks for what it requires from where it really is, so a link will not do.
    cpSync(join(MODULES, "mocha"), join(modules, "mocha"), { recursive: true });
    symlinkSync("../mocha/bin/mocha.js", join(modules, ".bin/mocha"));
  } else {
    for (const name of ["vitest", "tsc"])
      symlinkSync(join(MODULES, ".bin", name), join(modules, ".bin", name));
  }
  return root;
}

/** The sample project of a runner, with more files. */
export function sample(runner, files = {}) {
  const root = installed(runner);
  cpSync(join(ROOT, "fixtures", runner), root, { recursive: true });
  return addFiles(root, files);
}

export const vitestConfig = (test = {}, plugins = "runparams()") =>
  `import runparams from "runparams/vitest";
  export default { plugins: [${plugins}], test: ${JSON.stringify({ globals: true, ...test })} };`;

/** A project with just these tests. Each may call `traced`, and needs no import. */
export function projectOf(runner, files, config = {}) {
  const root = sample(
    runner,
    runner === "vitest" ? { "vitest.config.js": vitestConfig(config) } : {},
  );
  rmSync(join(root, "test"), { recursive: true });
  const head = `import { traced } from ${JSON.stringify(join(root, "trace.js"))};\n`;
  const texts = Object.entries(files).map(([name, text]) => [
    name,
    name.endsWith(".test.js") ? head + text : text,
  ]);
  return addFiles(root, Object.fromEntries(texts));
}

/** Runs a command, and adds the traced tests in their order and sorted. */
export function traceOf(cwd, [program, ...args], env) {
  const file = join(cwd, "trace.txt");
  rmSync(file, { force: true });
  const result = run(program, args, { cwd, env });
  const order = existsSync(file) ? lines(readFileSync(file, "utf8")) : [];
  return { ...result, cwd, order, ran: order.toSorted() };
}

/** What the sample projects trace when everything runs. */
export const ALL = [
  "hook",
  "io/read",
  "io/write",
  "math/add",
  "math/add many",
  "math/add_zero",
  "math/big_ 1_2/mul",
  "math/sub",
];
