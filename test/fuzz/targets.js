// Targets for command lines, values and the small readers.

import assert from "node:assert/strict";
import fc from "fast-check";
import { defineTable, parse } from "runparams";
import { boostTest } from "runparams/boost";
import { select } from "runparams/select";
import { parseJson } from "../../src/config/sources/config-file/formats/json.ts";
import { entriesOf } from "../../src/config/sources/env-file/entries.ts";
import { decode } from "../../src/config/sources/files/decode.ts";
import { FileError } from "../../src/config/sources/files/file-error.ts";
import { tryParseJson } from "../../src/config/values/data.ts";
import { readBoostDot } from "../../src/select/boost-dot.ts";
import { LISTING } from "../support/listing.js";
import { newerRows, parameters } from "../support/tables.js";
import { glued, mutated, POISON, sound } from "./inputs.js";

const rows = {
  ...parameters,
  logger: boostTest.parameters.logger,
  data: { type: "json" },
  wait: newerRows.wait,
};
const tableIn = (syntax) =>
  defineTable({ name: "my", envPrefix: "MY_", version: "1", syntax, parameters: rows });
const gnu = tableIn("gnu");
const withCommands = (syntax) =>
  defineTable({
    name: "my",
    envPrefix: "MY_",
    syntax,
    parameters: { token: parameters.token },
    defaultCommand: "all",
    commands: {
      all: { parameters: newerRows },
      no: { commands: { 1: { passthrough: "from-first-word" } } },
    },
  });

const parses = (table, options) => sound(parse(table, options));

function commandLines(table) {
  const names = [
    ...Object.keys({ ...table.parameters, ...table.commands?.all.parameters }),
    "help",
    "version",
  ];
  const value = glued([..."-=:,/@!*'\" 1", "no", "all", "HRF", '{"__proto__":{"x":1}}'], 4);
  const flag = fc.tuple(
    fc.constantFrom("--", "--", "-", "--no-", "--no_", "–", "/", ""),
    fc.constantFrom(...names, ...POISON, ..."rtvlhD?"),
    fc.nat(20),
    fc.constantFrom("", "=", "=", ":", " "),
    value,
  );
  const word = fc.oneof(
    value,
    flag.map(
      ([dashes, name, length, mark, text]) =>
        dashes + name.slice(0, length) + (mark && mark + text),
    ),
  );
  const env = fc.dictionary(
    glued(
      names.map((name) => table.envPrefix + name.toUpperCase()),
      2,
    ),
    value,
    { maxKeys: 2 },
  );
  const options = fc.record({
    argv: fc.array(word, { maxLength: 5 }),
    env,
    unknown: fc.constantFrom("error", "keep"),
  });
  return fc.property(options, (each) => void parses(table, each));
}

const values = (names, tokens, check = () => {}) =>
  fc.property(fc.constantFrom(...names), glued(tokens, 10), (name, text) => {
    const { config } = parses(gnu, { argv: [`--${name}=${text}`] });
    if (config) check(config[name]);
  });

const TREE = {
  name: "r",
  children: [{ name: "a", labels: ["a"], children: [{ name: "b" }] }, { name: "constructor" }],
};

/** Whatever is strict JSON must give the value of `JSON.parse`, unless it repeats a key. */
function checkJson(text) {
  const strict = tryParseJson(text);
  try {
    const { value } = parseJson(text, { mebibytes: 1, nesting: 20 });
    if (strict !== undefined) assert.deepEqual(value, strict);
  } catch (thrown) {
    assert.ok(thrown instanceof FileError, thrown);
    assert.ok(strict === undefined || thrown.code === "repeated-key");
  }
}

export const TARGETS = {
  "gnu argv": commandLines(gnu),
  "boost argv": commandLines(boostTest),
  "single-dash argv": commandLines(tableIn("single-dash")),
  "gnu commands": commandLines(withCommands("gnu")),
  "boost commands": commandLines(withCommands("boost")),
  "single-dash commands": commandLines(withCommands("single-dash")),
  durations: values(["wait"], [..."019.-e smhd", "ms", "min"], (value) =>
    assert.ok(value >= 0 && value < 2 ** 53),
  ),
  numbers: values(
    ["retries", "seed", "ratio"],
    [..."0019'+-.,e_ulf ", "0x", "0b", "4294967295"],
    (value) => assert.ok(Number.isFinite(value)),
  ),
  filters: values(["only"], [..."ab:/,*@!+ '\"", "::"], (run_test) =>
    assert.ok(select(TREE, { run_test }).status),
  ),
  loggers: values(
    ["logger"],
    [...",,::/\\ ", "HRF", "JUNIT", "xml", "all", "r.xml", "stdout"],
    (loggers) => assert.ok(loggers.every(({ level, sink }) => level && sink)),
  ),
  "file decoding": fc.property(
    fc.array(
      fc.oneof(fc.constantFrom(0, 10, 13, 0xef, 0xbb, 0xbf, 0xff, 0xfe, 0x80, 65), fc.nat(255)),
    ),
    glued([..."\"'`\\#=: \n\n", "A", "export "], 20),
    glued([...'{}[],:"\\ \n1-', '"a"', '"a":', "//", "/*", "*/", "null"], 14),
    (bytes, env, json) => {
      assert.ok(!decode(Buffer.from(bytes)).text.includes("\r"));
      for (const { line } of entriesOf({}, env)) assert.ok(line <= env.split("\n").length);
      checkJson(json);
    },
  ),
  "DOT reader": fc.property(
    mutated(LISTING, [...'{}|()\n"', '"];\n', "tu2", " -> ", ";\n", "|labels: @"]),
    (text) => {
      for (const tree of readBoostDot(text)) assert.ok(select(tree, {}).status);
    },
  ),
};

export function assertCleanPrototypes() {
  for (const { prototype } of [Object, Array, Function, String])
    assert.deepEqual(Object.keys(prototype), []);
}
