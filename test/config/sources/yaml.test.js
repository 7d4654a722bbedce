import { resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const table = tableOf({
  s: { type: "string" },
  t: { type: "string" },
  list: { type: "string", repeatable: true },
  data: { type: "json" },
});
const read = (text) => resolve(table, { argv: [], env: {}, cwd: folder({ ".myrc.yaml": text }) });

test.each([
  ["s: | # note\n  color: #fff\n", { s: "color: #fff\n" }],
  ["s: &a |\n  color: #fff\n", { s: "color: #fff\n" }],
  ["s: !!str |\n  color: #fff\n", { s: "color: #fff\n" }],
  ["s: >-\n  - ! x\n  a: &b\n", { s: "- ! x a: &b" }],
  ["s:\n  |\n  color: #fff\n", { s: "color: #fff\n" }],
  ['s: "one\n  color: #fff\n  - ! two"', { s: "one color: #fff - ! two" }],
  ["s: 'one\n  a: &b\n  '", { s: "one a: &b " }],
  ["list:\n- | # note\n  - #fff\n", { list: ["- #fff\n"] }],
  ["data: #note\n  a: 1", { data: { a: 1 } }],
  [
    "list: [\n  a,\n]\ndata:\n  b: {\n    c: [\n1]\n  }\ns: 'x\ny'#note",
    { list: ["a"], data: { b: { c: [1] } }, s: "x y" },
  ],
  [
    "data: [0b11, -0x1F, 1_000, yes, !!str 1, !!float 1, ~]",
    { data: [3, -31, "1_000", "yes", "1", 1, null] },
  ],
  [
    "data: { a: &a { x: 1, y: 1 }, b: { y: 2, <<: [*a, { z: 3 }] } }",
    { data: { b: { x: 1, y: 2, z: 3 } } },
  ],
  ["list: &all\n- a", { list: ["a"] }],
  ["s: # unset\nt: x", { t: "x" }],
])("%j is read as YAML reads it", async (text, config) => {
  expect(await read(text)).toMatchObject({ config, warnings: [] });
});

test.each([
  ["s: |\n  x\nt: #fff", 3, "'#fff'"],
  ["list:\n  - a\n  - #fff\n  - b", 3, "'#fff'"],
  ["data:\n- a: #fff\n", 2, "'#fff'"],
  ['"s": #fff', 1, "'#fff'"],
  ["'s':\t#fff", 1, "'#fff'"],
  ["data:\n  two words: #fff", 2, "'#fff'"],
  ["list:\n  - a\n  - &b\n", 3, "'&b'"],
  ["s: &b\nt: ! x", 1, "'&b'"],
  ["t: #a\ndata:\n  deep: #b", 1, "'#a'"],
])("%j has a value that needs quotes", async (text, line, fix) => {
  expect((await read(text)).diagnostics).toMatchObject([
    { code: "file-syntax", origin: { line }, hint: expect.stringContaining(fix) },
  ]);
});

test.each([
  ["s: |\n  t: no\n\nt: x", "t", [4]],
  ['s: "a\n  t: no"\nt: x', "t", [3]],
  ["{ s: a,\n\n  t: x }", "t", [3]],
  ["{ s,\n  t: x }", "t", [2]],
  ["? s\n: a\n? t\n: x", "t", [3]],
  ['---\n# t: no\n"\\x74": x', "t", [3]],
  ["data: &base\n  t: x\n<<: *base", "t", [2]],
  ["list: [a,\n  # b: c\n  b, c,\n  d]", "list", [1, 3, 3, 4]],
  ["list: &a-\n  # - no\n  - a\n  -\n    b\n  - !!str c", "list", [3, 4, 6]],
  ["data: &x\n- a\n- b\nlist: *x", "list", [2, 3]],
])("in %j, %s has its lines", async (text, name, lines) => {
  const origin = (await read(text)).origins[name];
  expect([origin, ...(origin.also ?? [])].map(({ line }) => line)).toEqual(lines);
});

test("an empty item is reported with its own line", async () => {
  expect((await read("list:\n- a\n-\n- b")).diagnostics).toMatchObject([{ origin: { line: 3 } }]);
});

describe("what YAML would change", () => {
  const text = { type: "string" };
  const table = tableOf(
    {
      list: { ...text, separator: "," },
      map: { type: "map" },
      name: text,
      profile: text,
      ui: { parameters: { color: text } },
    },
    { profileParameter: "profile" },
  );

  test.each([
    ["map: { 3.10: a, 3.1: b, 007: c }", [], { map: { "3.10": "a", 3.1: "b", "007": "c" } }],
    ["profiles:\n  3.10:\n    name: a", ["--profile=3.10"], { name: "a" }],
    ["list: #none yet\nui: #for later\n", [], { list: [] }],
  ])("%j is read as it is written", async (yaml, argv, config) => {
    expect(await resolveIn(table, { argv, ".myrc.yaml": yaml })).toMatchObject({
      config,
      warnings: [],
    });
  });

  test.each([
    ["ui.color: #ff0000", "'#ff0000'"],
    ["name: #1 fan", "'#1 fan'"],
  ])("the comment in %j is an error", async (yaml, quoted) => {
    const result = await resolveIn(table, { ".myrc.yaml": yaml });
    expect(result.status).toBe("error");
    expect(messagesOf(result)).toContain(quoted);
  });
});
