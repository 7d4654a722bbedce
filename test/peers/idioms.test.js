// Runs the idioms of docs/migrating.md: each library gets the same line, and gives the same answer.

import { Command, Option } from "commander";
import { parse } from "runparams";
import { expect, test } from "vitest";
import yargs from "yargs";
import { tableOf } from "../support/tables.js";

const REFUSED = "refused";
const upper = (text) => text.toUpperCase();
const option = (flags) => new Option(flags);

/** The line, the value of `a`, and that option in commander, in yargs and in runparams. */
const IDIOMS = [
  [
    "",
    REFUSED,
    option("--a <x>").makeOptionMandatory(),
    { demandOption: true },
    { required: true },
  ],
  ["--a 1.5", 1.5, option("--a <x>").argParser(Number), { type: "number" }, { type: "number" }],
  ["--a x", "X", option("--a <x>").argParser(upper), { coerce: upper }, { type: { parse: upper } }],
  ["--a x y", ["x", "y"], option("--a <x...>"), { array: true }, { variadic: true }],
  [
    "--a x y --a z",
    ["x", "z"],
    option("--a <x>").argParser((text, all = []) => [...all, text]),
    { array: true, nargs: 1 },
    { repeatable: true },
  ],
  [
    "--a --a",
    2,
    option("--a").argParser((_, count = 0) => count + 1),
    { count: true },
    { type: "count" },
  ],
  ["--a", "x", option("--a [x]").preset("x"), undefined, { implicit: "x" }],
  [
    "--a x --b y",
    REFUSED,
    option("--a <x>").conflicts("b"),
    { conflicts: "b" },
    { conflicts: ["b"] },
  ],
  ["--a x", REFUSED, undefined, { implies: "b" }, { requires: ["b"] }],
];

const commander = () => new Command().exitOverride().configureOutput({ writeErr() {} });

function answerOf(read) {
  try {
    return read().a;
  } catch {
    return REFUSED;
  }
}

test.each(IDIOMS)("%j gives %j in each", (line, expected, ofCommander, ofYargs, row) => {
  const argv = line.split(" ").filter(Boolean);
  const table = tableOf({ a: { type: "string", ...row }, b: { type: "string" } });
  const result = parse(table, { argv });
  expect(result.status === "ok" ? result.config.a : REFUSED).toEqual(expected);
  if (ofCommander) {
    const program = commander().allowExcessArguments().addOption(ofCommander).option("--b <x>");
    expect(answerOf(() => program.parse(argv, { from: "user" }).opts())).toEqual(expected);
  }
  if (ofYargs) {
    const parser = yargs(argv).option("a", ofYargs).fail(false);
    expect(answerOf(() => parser.parseSync())).toEqual(expected);
  }
});

test.each([
  ["x --a", "passThroughOptions", "halt-at-non-option", { passthrough: "from-first-word" }, {}],
  ["--other x", "allowUnknownOption", "unknown-options-as-args", {}, { unknown: "keep" }],
])("%j is passed through unchanged by each", (line, method, setting, head, options) => {
  const argv = line.split(" ");
  const program = commander().allowExcessArguments().option("--a")[method]();
  expect(program.parse(argv, { from: "user" }).args).toEqual(argv);
  expect(
    yargs(argv)
      .boolean("a")
      .parserConfiguration({ [setting]: true })
      .parseSync()._,
  ).toEqual(argv);
  expect(parse(tableOf({ a: { type: "boolean" } }, head), { argv, ...options }).rest).toEqual(argv);
});

test("yargs takes the word after a boolean flag, which runparams refuses", () => {
  const argv = ["--color", "false"];
  expect(yargs(argv).boolean("color").parseSync().color).toBe(false);
  expect(parse(tableOf({ color: { type: "boolean" } }), { argv }).diagnostics).toMatchObject([
    { code: "detached-value" },
  ]);
});
