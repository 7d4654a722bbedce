// The fields that shape help, the `help` command, and bold text.

import { stripVTControlCharacters } from "node:util";
import { formatDiagnostics, parse } from "runparams";
import { boostTest } from "runparams/boost";
import { completion, markdown } from "runparams/generate";
import { expect, test } from "vitest";
import { project } from "../../support/folders.js";
import { command, node } from "../../support/processes.js";
import { findings, tableOf } from "../../support/tables.js";

const URL = "https://example.org/a/rather/long/path/to/the/manual.html";
const parameters = {
  inPlace: { type: "boolean", default: false, help: "Change the files themselves" },
  color: { type: "boolean", default: true },
  jobs: { type: "unsigned", defaultText: "one per core", help: "Processes" },
  files: { type: "string", default: "{src,lib}/**/!(*.spec|*.test).?(c|m)js" },
};
const options = {
  description: "Packs modules",
  details: "It reads every entry.\n\n  - and its imports",
  examples: [{ command: "my build  'a b.ts'", help: "Build one entry" }],
  footer: `Docs: ${URL}`,
  commands: {
    build: { description: "Build it", examples: [{ command: "my build -h" }] },
    cache: { footer: "", commands: { clear: {} } },
    internal: { hidden: true, aliases: ["int"], parameters: { trace: { type: "boolean" } } },
  },
};
const table = tableOf(parameters, options);
const read = (line, using = table, columns = 80) =>
  parse(using, { argv: line.split(" "), columns });

test("help shows the details, the examples and the footer", () => {
  const { text } = read("--help");
  expect(text).toMatch(/Packs modules\n\nIt reads every entry\.\n\n {2}- and its imports\n/);
  expect(text).toMatch(/\nExamples:\n[\s\S]*my build {2}'a b\.ts'\n/);
  expect(text).toContain("Build one entry");
  expect(text.endsWith(`\nDocs: ${URL}\n`)).toBe(true);
  for (const part of ["It reads every entry.", "my build  'a b.ts'", "my build -h", "one per core"])
    expect(markdown(table)).toContain(part);
});

test("a command inherits the footer, but not the details or the examples", () => {
  expect(read("build --help").text).toMatch(/my build -h\n\nDocs: /);
  expect(read("build --help").text).not.toMatch(/every entry|Build one entry/);
  expect(read("cache clear --help").text).toMatch(/--help[^\n]*\n$/);
});

test("help shows defaultText, and no default for a switch that is off", () => {
  expect(read("--help").text).toContain("Processes (default: one per core)");
  expect(read("--help").text).toContain("(default: yes)");
  expect(read("--help").text).not.toContain("(default: no)");
  expect(read("build").config).not.toHaveProperty("jobs");
});

test.each([20, 40, 80])("URLs and globs are not broken at %i columns", (columns) => {
  for (const word of [URL, parameters.files.default])
    expect(read("--help", table, columns).text).toContain(word);
});

test("a hidden command works, but is not listed or suggested", () => {
  expect(read("int --trace")).toMatchObject({ command: "internal", config: { trace: true } });
  expect(read("internal --help").text).toContain("--trace");
  const said = ["internl", "--in-place", "build --trace"].map((line) =>
    formatDiagnostics(read(line).diagnostics),
  );
  const scripts = ["bash", "zsh", "fish"].map((shell) => completion(table, shell));
  for (const text of [read("--help").text, markdown(table), ...said, ...scripts])
    expect(text).not.toContain("internal");
});

test('flagCase: "camel" changes the spelling that is shown, and accepts both', () => {
  const camel = tableOf({ ...parameters, "dry-run": { type: "boolean" } }, { flagCase: "camel" });
  const hint = formatDiagnostics(read("--inplcae", camel).diagnostics);
  for (const text of [read("--help", camel).text, markdown(camel), hint]) {
    expect(text).toContain("--inPlace");
    expect(text).not.toMatch(/--in-place|--dry-run/);
  }
  expect(completion(camel, "fish")).toContain("--dryRun");
  for (const line of ["--inPlace --dryRun", "--in-place --dry-run"]) {
    expect(read(line, camel).config).toMatchObject({ inPlace: true, "dry-run": true });
  }
});

test.each([
  [{ flagCase: "snake" }, /flagCase must be one of kebab, camel/],
  [{ flagCase: "camel", syntax: "boost" }, /flagCase cannot be used with the syntax boost/],
  [{ examples: ["my build"] }, /examples/],
  [{ examples: [{ help: "a" }] }, /examples/],
  [{ commands: { a: { hidden: "yes" } } }, /commands\.a\.hidden/],
])("%j is an invalid table", (fields, message) => {
  expect(() => tableOf({}, fields)).toThrow(message);
});

test.each([
  ["help", "--help"],
  ["help build", "build --help"],
  ["help cache clear", "cache clear --help"],
  ["cache help clear", "cache clear --help"],
  ["--jobs 2 help", "--help"],
  ["help jobs", "--help=jobs"],
])("%s prints the same as %s", (line, flag) => {
  expect(read(line)).toEqual({ status: "help", text: read(flag).text });
});

test("help for a misspelled command suggests the right one", () => {
  expect(formatDiagnostics(read("help biuld").diagnostics)).toMatch(/biuld[\s\S]*build/);
});

test("a table's own help command, or a parameter that takes the word, has priority", () => {
  const files = { files: { type: "string", positional: true, repeatable: true } };
  const commands = { run: { parameters: files }, init: {} };
  const byDefault = tableOf({}, { commands, defaultCommand: "run" });
  expect(read("help", tableOf({}, { commands: { help: {} } })).command).toBe("help");
  expect(read("help", tableOf(files)).config.files).toEqual(["help"]);
  expect(read("help", byDefault)).toMatchObject({ config: { files: ["help"] }, warnings: [] });
  expect(read("help init", byDefault).status).toBe("error");
  expect(formatDiagnostics(findings(read("help init", byDefault)))).toContain("init --help");
  expect(read("help", boostTest)).toMatchObject({ status: "ok", rest: ["help"] });
});

const PROGRAM = `import { resolve, resolveOrExit } from "runparams";
const table = ${JSON.stringify(table)};
if (process.env.TEXT) console.log((await resolve(table)).text);
else await resolveOrExit(table);`;

test("headings and flags are bold only where color is on, and never in the text of a result", async () => {
  const cwd = project(undefined, { "my.js": PROGRAM });
  const print = (env) => node(["my.js", "--help"], { cwd, env }).stdout;
  const bold = print({ FORCE_COLOR: "1" });
  for (const part of ["Usage:", "Commands:", "--in-place"])
    expect(bold).toContain(`\x1b[1m${part}\x1b[0m`);
  expect(stripVTControlCharacters(bold)).toBe(print({}));
  for (const env of [
    {},
    { FORCE_COLOR: "0" },
    { FORCE_COLOR: "1", NO_COLOR: "1" },
    { FORCE_COLOR: "1", TEXT: "1" },
  ])
    expect(print(env)).not.toContain("\x1b");
  expect((await command(["help", "run"], { env: { FORCE_COLOR: "1" } })).stdout).toContain(
    "\x1b[1mUsage:",
  );
});

test.each(["gnu", "yargs"])('flagCase "declared" shows each flag as it is named (%s)', (syntax) => {
  const names = ["outDir", "dry-run", "log_level"];
  const rows = Object.fromEntries(names.map((name) => [name, { type: "boolean", default: true }]));
  const declared = tableOf(rows, { syntax, flagCase: "declared" });
  for (const name of names) {
    expect(parse(declared, { argv: ["--help"] }).text).toContain(`--[no-]${name} `);
    expect(markdown(declared)).toContain(`\`--${name}\``);
    expect(completion(declared, "bash")).toContain(`--no-${name}`);
    expect(parse(declared, { argv: [`--no-${name}`] }).config[name]).toBe(false);
    expect(parse(declared, { argv: [`--${name}x`] }).diagnostics[0].hint).toBe(`Try: --${name}`);
  }
  expect(parse(declared, { argv: ["--out-dir=no"] }).config.outDir).toBe(false);
});
