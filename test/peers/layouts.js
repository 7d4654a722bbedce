// Generates projects, and compares what a table and a tool's own loader make of them.

import { join } from "node:path";
import fc from "fast-check";
import { formatDiagnostics, resolve } from "runparams";
import { expect } from "vitest";
import { addFiles, folder, ROOT } from "../support/folders.js";
import { succeed } from "../support/npm.js";
import { node } from "../support/processes.js";

export const one = (...values) => fc.constantFrom(...values);
export const maybe = (value) => fc.option(value, { nil: undefined, freq: 2 });
export const listOf = (item) => fc.array(item, { maxLength: 2 });

/** An object with some of these keys. */
export const someOf = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });

/** Some of these files, each with its own settings. */
export const filesOf = (names, settings, maxKeys = 2) =>
  fc.dictionary(one(...names), settings, { maxKeys });

/** A command line of up to four pieces, each of which is split at spaces. */
export const lineOf = (...pieces) =>
  fc
    .array(one(...pieces), { maxLength: 4 })
    .map((each) => each.flatMap((piece) => piece.split(" ")));

/** The text of a config file with these settings. JSON is also YAML. */
export function textOf(file, data, isModulePackage = false) {
  const json = JSON.stringify(data);
  if (file.endsWith(".mjs") || (file.endsWith(".js") && isModulePackage))
    return `export default ${json};`;
  return file.endsWith("js") ? `module.exports = ${json};` : json;
}

export const textsOf = (files, toText = textOf) =>
  Object.fromEntries(Object.entries(files).map(([file, data]) => [file, toText(file, data)]));

export const moduleUrl = (path) => JSON.stringify(`file://${join(ROOT, "node_modules", path)}`);

/**
 * Installs a tool whose dependencies would conflict with ours, and returns the code of `runCommand`.
 * That runs its command afresh, up to its first call of the module `library`, and gives the arguments.
 */
export function commandOf(name, script) {
  const cwd = folder({ "package.json": "{}" });
  succeed("npm", ["install", "--no-audit", name], cwd);
  return `const require = (await import("node:module")).createRequire(${JSON.stringify(join(cwd, "a.js"))});
    const runCommand = (argv, env, library) => new Promise((resolve, reject) => {
      for (const file in require.cache) if (/\\/(bin|commander|rc)\\//.test(file)) delete require.cache[file];
      const exports = (...args) => resolve(args) ?? pending;
      const pending = new Proxy(() => new Promise(() => {}), { get: () => pending });
      require.cache[require.resolve(library)] = { loaded: true, exports };
      process.env = env;
      process.argv = ["node", "tool", ...argv];
      process.exit = reject;
      console.log = () => {};
      require("${script}");
    });`;
}

/** Writes each `{ files, below, argv, env, overrides }` into a repository of its own. */
export function writeLayouts(layouts) {
  const root = folder();
  return layouts.map(({ files, below = ".", argv, env = {}, overrides }, index) => {
    const top = addFiles(join(root, `${index}`), { ".git/": "", [`${below}/`]: "", ...files });
    const home = env.HOME && { HOME: join(top, env.HOME) };
    return { cwd: join(top, below), argv, env: { ...env, ...home }, overrides };
  });
}

/**
 * `loader` is a module that defines `load({ cwd, argv, env })`. It runs in a process of its own,
 * because the tools use the working directory. An input that it rejects gives "error".
 */
export function answersOf(loader, inputs) {
  const program = `${loader}
    const answers = [];
    for (const input of JSON.parse((await import("node:fs")).readFileSync(0))) {
      process.chdir(input.cwd);
      answers.push(await load(input).catch(() => "error"));
    }
    process.stdout.write(JSON.stringify(answers));`;
  const { stdout, stderr } = node(["--input-type=module", "-e", program], {
    input: JSON.stringify(inputs),
  });
  expect(stdout, stderr).toMatch(/^\[/);
  return JSON.parse(stdout);
}

/** `view` converts a result of the table to the form of the loader's answer. */
export async function expectAgreement({ table, layouts, loader, view }) {
  const inputs = writeLayouts(layouts);
  const answers = answersOf(loader, inputs);
  expect(answers.filter((answer) => answer !== "error").length).toBeGreaterThan(inputs.length / 3);
  for (const [index, input] of inputs.entries()) {
    const result = await resolve(table, input);
    const about = `${JSON.stringify(layouts[index])}\n${formatDiagnostics(result.diagnostics ?? [])}`;
    expect(result.status === "ok" ? view(result) : "error", about).toEqual(answers[index]);
  }
}
