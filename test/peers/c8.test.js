// Compares the c8 table with c8's own argument parser on random projects.

import fc from "fast-check";
import { test } from "vitest";
import table from "../../docs/examples/tools/c8.js";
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
} from "./layouts.js";

const names = fc.oneof(one("a", "b"), listOf(one("a", "b", "c d")));
const keys = {
  lines: fc.nat(100),
  branches: fc.nat(100),
  reporter: names,
  exclude: names,
  100: fc.boolean(),
  all: fc.boolean(),
  watermarks: someOf({ lines: one([1, 2], [3, 4]), branches: one([5, 6]) }),
};
const settings = fc
  .tuple(
    someOf(keys),
    one({}, { checkCoverage: true }, { "check-coverage": true }, { "check-coverage": false }),
    one({}, { "reports-dir": "x" }, { reportDir: "y" }, { o: "z" }),
  )
  .map((parts) => Object.assign({}, ...parts));
const RC_FILES = [".c8rc", ".c8rc.json", ".nycrc", ".nycrc.json"];

const layout = fc
  .record({
    rc: filesOf([...RC_FILES, ...RC_FILES.map((name) => `pkg/${name}`)], settings, 3),
    base: someOf(keys),
    named: settings,
    manifest: maybe(settings),
    below: one("pkg", "pkg/test"),
    choice: one([], [], ["--config", "named.json"], ["-c", "named.json"]),
    line: lineOf(
      "--lines 50",
      "--branches=5",
      "--check-coverage",
      "--no-check-coverage",
      "--check-coverage false",
      "--100",
      "-r a",
      "--reporter=b",
      "-x a",
      "--exclude=b",
      "-o out",
      "--reportsDir=r",
    ),
  })
  // yargs makes a list of a repeated number or string, where the table takes the last.
  .filter(({ line }) =>
    [/^--lines/, /^--branches/, /^-o$|^--reportsDir/].every(
      (flag) => line.filter((arg) => flag.test(arg)).length < 2,
    ),
  )
  .map(({ rc, base, named, manifest, below, choice, line }) => ({
    files: textsOf({
      ...rc,
      "pkg/package.json": { c8: manifest },
      [`${below}/named.json`]: { extends: "./base.json", ...named },
      [`${below}/base.json`]: base,
    }),
    below,
    argv: [...choice, ...line, "npm"],
  }));

// c8 applies --100 later, in its commands.
const loader = `import c8 from ${moduleUrl("c8/lib/parse-args.js")};
  async function load({ argv }) {
    const { _: rest, ...all } = c8.buildYargs().exitProcess(false).fail(false).parse(argv);
    const isDefault = (list) => list?.includes("coverage/**");
    return {
      rest,
      check: all[100] || all.checkCoverage,
      lines: all[100] ? 100 : all.lines,
      branches: all[100] ? 100 : all.branches,
      reporter: [all.reporter].flat(),
      exclude: isDefault(all.exclude) ? [] : [all.exclude].flat(),
      directory: all.reportsDir,
      watermarks: all.watermarks ?? {},
    };
  }`;

test("random files and arguments give the same result as c8", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader,
    view: ({ config, rest }) => ({
      rest,
      check: config["check-coverage"],
      lines: config.lines,
      branches: config.branches,
      reporter: config.reporter,
      exclude: config.exclude,
      directory: config["reports-dir"],
      watermarks: config.watermarks ?? {},
    }),
  }));
