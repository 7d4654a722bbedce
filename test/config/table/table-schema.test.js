import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { ROOT } from "../../support/folders.js";

const read = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
const released = read("fixtures/released/0.3.0/table.schema.json");
const [acceptedThen, acceptsNow] = [released, read("schema/table.schema.json")].map((schema) =>
  new Ajv().compile(schema),
);

const VALUES = [
  ...[
    true,
    false,
    null,
    0,
    1,
    1.5,
    256,
    "",
    "a",
    "a b",
    "-a",
    "/a",
    "A_1",
    "sink",
    "highest-first",
  ],
  ...[
    "gnu",
    "yargs",
    "boost",
    "single-dash",
    "package",
    "repository",
    "error",
    "warn",
    "ignore",
    "keep",
    "after-dashes",
    "from-first-word",
  ],
  ...[
    [],
    ["a"],
    ["/a b"],
    [1],
    [[]],
    [["a"]],
    [["/a"]],
    {},
    { a: "b" },
    { a: {} },
    { a: { type: "long" } },
  ],
  { A: { level: "a", sink: "b", keepsLevel: true } },
];
const { row, group, commands } = released.definitions;
const table = { name: "t", parameters: {} };

test.each([
  ["a table", released, (fields) => ({ ...table, ...fields })],
  ["files", released.properties.files, (files) => ({ ...table, files })],
  ["a command", commands.additionalProperties, (c) => ({ name: "t", commands: { c } })],
  ["a group", group, (fields) => ({ ...table, parameters: { g: { parameters: {}, ...fields } } })],
  ...row.properties.type.enum.map((type) => [
    `a parameter of the type ${type}`,
    row,
    (fields) => ({
      ...table,
      parameters: { p: { type, values: ["a"], levels: ["a"], formats: VALUES.at(-1), ...fields } },
    }),
  ]),
])("the schema accepts every field of %s that it accepted in 0.3.0", (_, { properties }, make) => {
  const tables = Object.keys(properties).flatMap((field) =>
    VALUES.map((value) => make({ [field]: value })),
  );
  const accepted = tables.filter((each) => acceptedThen(each));
  expect(accepted.length).toBeGreaterThan(10);
  expect(accepted.filter((each) => !acceptsNow(each))).toEqual([]);
  expect(acceptsNow(make({ misspelled: 1 }))).toBe(false);
});
