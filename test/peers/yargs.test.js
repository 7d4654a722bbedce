// The yargs syntax, held against yargs-parser.

import fc from "fast-check";
import { formatDiagnostics, parse, resolve } from "runparams";
import { toArgv } from "runparams/generate";
import { expect, test } from "vitest";
import yargsParser from "yargs-parser";
import { folder } from "../support/folders.js";
import { findings, tableOf } from "../support/tables.js";

const table = tableOf(
  {
    "check-coverage": { type: "boolean", short: "c" },
    all: { type: "boolean", short: "a" },
    100: { type: "boolean" },
    lines: { type: "number", short: "l" },
    "out-dir": { type: "string", short: "o" },
    exclude: { type: "string", short: "x", repeatable: true },
    cache: { type: "string", negated: false },
    world: { type: "json", merge: true },
  },
  { syntax: "yargs", prefixes: false },
);

const theirs = (argv) =>
  yargsParser(argv, {
    boolean: ["check-coverage", "all", "100"],
    number: ["lines"],
    string: ["out-dir", "exclude", "cache"],
    array: ["exclude"],
    alias: { "check-coverage": "c", all: "a", lines: "l", "out-dir": "o", exclude: "x" },
    configuration: { "greedy-arrays": false, "parse-positional-numbers": false },
  });

const one = (...words) => fc.constantFrom(...words);
const text = one("a", "b c", "test/*.js", "x=y", "1", "true", "it's");
const valued = (flags, value) =>
  fc
    .tuple(one(...flags), value, fc.boolean())
    .map(([flag, given, isJoined]) => (isJoined ? [`${flag}=${given}`] : [flag, given]));
const SWITCHES = ["--check-coverage", "--checkCoverage", "-c", "--all", "-a", "--100"];
const piece = fc.oneof(
  one(
    ...SWITCHES,
    "--no-all",
    "--no-check-coverage",
    "--no-checkCoverage",
    "-ca",
    "word",
    "true",
  ).map((word) => [word]),
  valued(SWITCHES, one("true", "false")),
  valued(["--lines", "-l", "-al"], one("0", "100", "99.5", "-3")),
  valued(["--out-dir", "--outDir", "-o", "--exclude", "-x", "-cx"], text),
  fc
    .tuple(one("--exclude", "--out-dir"), one('"', "'"), text)
    .map(([flag, mark, given]) => [`${flag}=${mark}${given}${mark}`]),
  valued(["--world.host", "--world.db.maxSize"], one("a", "7")),
);

/** yargs makes a list of a repeated flag, where a table takes the last. */
function lastOf(value) {
  if (Array.isArray(value)) return value.at(-1);
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, lastOf(inner)]));
}

test("random command lines give the same result as yargs-parser, and round-trip", () => {
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const argv = pieces.flat();
      // A boolean word after a negation is an error.
      fc.pre(!/--no-\S+ (true|false)/.test(argv.join(" ")));
      const { _: rest, exclude = [], world, ...others } = theirs(argv);
      const names = ["check-coverage", "all", "100", "lines", "out-dir"];
      const result = parse(table, { argv });
      expect({ config: result.config, rest: result.rest }).toEqual({
        config: {
          ...Object.fromEntries(names.map((name) => [name, lastOf(others[name])])),
          exclude,
          world:
            world && lastOf({ host: world.host, db: world.db && { maxSize: world.db.maxSize } }),
        },
        rest,
      });
      expect(parse(table, { argv: toArgv(table, result) }).config).toEqual(result.config);
    }),
    { numRuns: 2000 },
  );
});

test("quotes that are part of a value round-trip", () => {
  const result = parse(table, { argv: [`--out-dir='"a"'`] });
  expect(parse(table, { argv: toArgv(table, result) }).config["out-dir"]).toBe('"a"');
});

const read = (config) =>
  resolve(table, { argv: [], env: {}, cwd: folder({ ".myrc.json": JSON.stringify(config) }) });

test("a short letter and no-NAME are keys", async () => {
  const result = await read({ o: "a", "no-all": true, noCheckCoverage: false, "no-cache": true });
  expect(result.config).toEqual({
    "out-dir": "a",
    all: false,
    "check-coverage": true,
    cache: false,
    exclude: [],
  });
  expect(toArgv(table, result)).toContain("--no-cache");
});

test.each([
  [{ O: "a" }, 'unknown key "O"'],
  [{ all: true, "no-all": true }, "duplicate key"],
  [{ "no-all": "yes" }, "must be true or false"],
  [{ "no-lines": true }, "unknown key"],
])("the keys %j are rejected", async (config, message) => {
  expect(formatDiagnostics(findings(await read(config)))).toContain(message);
});
