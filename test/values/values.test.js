import fc from "fast-check";
import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { describe, expect, test } from "vitest";
import { PatternSet } from "../../src/values/patterns.ts";
import { tableOf } from "../support/tables.js";

const REFUSED = Symbol("refused");

function read(row, text) {
  const result = parse(tableOf({ x: row }), { argv: [`--x=${text}`], program: "p" });
  return result.status === "ok" ? result.config.x : REFUSED;
}

const logger = (format, level, sink) => ({ format, level, sink });
const point = {
  type: "object",
  properties: { x: { type: "integer" } },
  required: ["x"],
  additionalProperties: false,
};

describe.each([
  [
    { type: "string" },
    [
      [" a=b\n", " a=b\n"],
      ["", ""],
    ],
    [],
  ],
  [
    { type: "boolean" },
    [
      ["Y", true],
      [" TRUE ", true],
      ["1", true],
      ["nO", false],
      ["0", false],
    ],
    ["on", "2", "ye"],
  ],
  [
    { type: "enum", values: ["a", "b"], synonyms: { c: "a" } },
    [
      ["b", "b"],
      ["c", "a"],
    ],
    ["A", "", "toString"],
  ],
  [
    { type: "unsigned" },
    [
      ["010", 10],
      ["+7", 7],
      ["0x1F", 31],
      ["0b101", 5],
      ["1'000", 1000],
      ["5ul", 5],
      ["4294967295", 4294967295],
      ["-0", 0],
    ],
    ["4294967296", "-1", "1.0", "1e3", "1''0", "1'", "0x", "5 ", "", "5uu"],
  ],
  [
    { type: "long" },
    [
      ["-0x10", -16],
      ["9007199254740991", 2 ** 53 - 1],
    ],
    ["9007199254740992", "9007199254740993", "-9007199254740992"],
  ],
  [
    { type: "number", max: 2000 },
    [
      ["-17.2", -17.2],
      [".5", 0.5],
      ["1e3", 1000],
    ],
    ["NaN", "Infinity", "-1e999", "0x10", "1,5", "2001", ""],
  ],
  [
    { type: "filters" },
    [
      ["!a/b,c*", [{ action: "disable", path: [["a"], ["b", "c*"]] }]],
      [
        ":+@x::/a,,b/",
        [
          { action: "enable", label: "x" },
          { action: "select", path: [["a", "b"]] },
        ],
      ],
    ],
    ["!", "@", "/", "a:+@", "!,"],
  ],
  [
    boostTest.parameters.logger,
    [
      ["CLF,success:JUNIT", [logger("HRF", "all", "stdout"), logger("JUNIT", "all", "p.xml")]],
      [
        "XML,,C:\\ci\\r.xml:HRF,,D:/r",
        [logger("XML", "error", "C:\\ci\\r.xml"), logger("HRF", "error", "D:/r")],
      ],
    ],
    ["hrf", "HRF,loud", ",all", "constructor"],
  ],
  [
    { type: "json", schema: point },
    [['{"x":1}', { x: 1 }]],
    ['{"x":1.5}', "{}", "{x:1}", '{"x":1,"y":2}'],
  ],
  [{ type: "json" }, [["null", null]], [`${"[".repeat(201)}${"]".repeat(201)}`, "1e999"]],
  [{ type: { parse: (text) => new URL(text).host } }, [["http://a/b", "a"]], ["nope"]],
  [{ type: "unsigned", separator: "," }, [["1,,0x2", [1, 2]]], ["1,x"]],
])("%j", (row, taken, refused) => {
  test.each(taken)("takes %j", (text, value) => expect(read(row, text)).toEqual(value));
  test.each(refused)("refuses %j", (text) => expect(read(row, text)).toBe(REFUSED));
});

test("a schema's errors name the key", () => {
  const { diagnostics } = parse(tableOf({ at: { type: "json", schema: point } }), {
    argv: ['--at={"x":"1"}'],
  });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "--at.x: the value must be a whole number",
  ]);
});

test("a set of patterns matches as each pattern would alone", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 4 });
  const pattern = fc.tuple(fc.boolean(), word, fc.boolean());
  const matches = ([opens, text, closes], name) =>
    opens && closes
      ? text !== "" && name.includes(text)
      : opens
        ? name.endsWith(text)
        : closes
          ? name.startsWith(text)
          : name === text;
  fc.assert(
    fc.property(fc.array(pattern), fc.array(word), (patterns, names) => {
      const set = new PatternSet(
        patterns.map(([opens, text, closes]) => `${opens ? "*" : ""}${text}${closes ? "*" : ""}`),
      );
      for (const name of names) {
        const wanted = [...patterns.keys()].filter((index) => matches(patterns[index], name));
        expect(set.matching(name).toSorted((a, b) => a - b)).toEqual(wanted);
      }
    }),
  );
});
