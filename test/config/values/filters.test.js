import { parse, resolveSync } from "runparams";
import { toArgv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { tableOf } from "../../support/tables.js";
import {
  ACCEPTED,
  BOOST,
  codesOf,
  fails,
  fromText,
  fromYaml,
  gives,
  helpOf,
  refusalOf,
  verdicts,
  warning,
} from "./read.js";

const row = { type: "filters" };
const problemsOf = (text) => fromText(row, text, BOOST).problems;

test.each([
  ["!a/b,c*", [{ action: "disable", path: [["a"], ["b", "c*"]] }]],
  [
    ":+@x::/a,,b/",
    [
      { action: "enable", label: "x" },
      { action: "select", path: [["a", "b"]] },
    ],
  ],
  ["a/,/*b*", [{ action: "select", path: [["a"], ["*b*"]] }]],
  ["/+a", [{ action: "select", path: [["+a"]] }]],
  ["a,b/*/c<int>,d", [{ action: "select", path: [["a", "b"], ["*"], ["c<int>", "d"]] }]],
])("%s is read without a warning", (text, filters) => {
  expect(fromText(row, text)).toEqual(gives(filters));
});

test.each([
  ["!", "!"],
  ["@", "@"],
  ["/", "/"],
  ["a:+@", "+@"],
  ["!,", "!,"],
])("%s is refused", (text, filter) => {
  expect(fromText(row, text)).toEqual(fails(`the filter "${filter}" has no path and no label`));
});

test.each([
  ["a/b,c/d", "a/b:c/d"],
  ["a/b,c,d/e", "a/b,c:d/e"],
  ["a,b/cc,dd/e,f", "a,b/cc:dd/e,f"],
  ["!a/b, c/d", "!a/b:!c/d"],
  ["a,!b", "a:!b"],
  ["a,+b", "a:+b"],
  ["a,@b", "a:@b"],
  ["a,  !b", "a:!b"],
  ["@a,b", "@a:@b"],
  ["ok:!@a,b", "ok:!@a:!@b"],
  ["a,!", undefined],
])("the comma in %j gets the suggestion %s", (text, fix) => {
  const cause = 'a comma separates names at one level; use ":" to separate paths and labels';
  expect(problemsOf(text)).toEqual([warning("filter-comma", cause, fix)]);
});

test.each([
  ["t<a,b>", "t<a_b>"],
  ["s/t<std::pair<a,b>,c>:u,v", "s/t<std__pair<a_b>_c>:u,v"],
  ["a>:t<a,b>", "a>:t<a_b>"],
])("the template %s gets the suggestion %s", (text, fix) => {
  const cause = '"," and ":" split this name; write them as "_" inside a name';
  expect(problemsOf(text)).toEqual([warning("filter-comma", cause, fix)]);
});

test.each(["a<b,c", "a<b/c,d", "a<b,c/d"])("%s has no template, and gets no warning", (text) => {
  expect(problemsOf(text)).toEqual([]);
});

test.each([
  ["a, b", " b", "a,b"],
  ["a /b", "a ", "a/b"],
  ["a:@b :c", "b ", "a:@b:c"],
])("the space in %j gets a warning", (text, name, fix) => {
  expect(problemsOf(text)).toEqual([
    warning("stray-blank", `the space in "${name}" is part of the name`, fix),
  ]);
});

test.each([
  ["s/a*b", "a*b"],
  ["*a*b", "*a*b"],
  ["**", "**"],
  ["@a*b", "a*b"],
])("the wildcard in %s gets a warning", (text, name) => {
  const cause = `"${name}" matches nothing: "*" is a wildcard only at the start or the end of a name`;
  expect(problemsOf(text)).toEqual([warning("filter-wildcard", cause)]);
  expect(parse(tableOf({ x: row }, BOOST), { argv: [`--x=${text}`] }).warnings[0].hint).toContain(
    "*name*",
  );
});

test.each([
  [{ action: "select", path: [["a", "b"], ["c+"]] }, "a,b/c+"],
  [{ action: "enable", label: "slow" }, "+@slow"],
  [{ action: "disable", path: [["@a"]] }, "!/@a"],
])("the object %j is written as %s", (filter, text) => {
  expect(fromYaml(row, JSON.stringify([filter]))).toEqual(gives([filter]));
  const table = tableOf({ x: row });
  const cwd = folder({ ".myrc.json": JSON.stringify({ x: [filter] }) });
  expect(toArgv(table, resolveSync(table, { argv: [], env: {}, cwd }))).toEqual([`--x=${text}`]);
});

const select = (fields) => ({ action: "select", ...fields });

test.each(["a/b:!@c", select({ label: "ab" }), select({ path: [["ab"]] })])(
  "the schema and resolve accept the config value %j",
  (value) => {
    expect(verdicts(row, value)).toEqual(ACCEPTED);
  },
);

test.each([
  "!",
  1,
  { action: "skip", label: "a" },
  { action: ["select"], label: "a" },
  select({ label: "a", path: [["a"]] }),
  select({ label: 1 }),
  select({ path: [] }),
  select({ path: "a" }),
  select({ path: [["a"], []] }),
  select({ path: [[1]] }),
])("resolve, and for a native value the schema, refuse %j", (value) => {
  expect(verdicts(row, value)).toEqual(refusalOf(value));
});

test("help explains the syntax, with an example", () => {
  expect(helpOf(row)).toMatch(/filters separated by ":".*--x=FILTERS.*--x=math\/add\*:!@slow/s);
});

test.each(["a,!b", "2*3", "a, b", "a/b,c/d"])(
  "outside Boost's syntax, %j may be meant as it is",
  (text) => {
    expect(codesOf(fromText(row, text))).toEqual([]);
  },
);

test.each([{ label: "" }, { label: "a:b" }, { path: [["a", "b/c"]] }])(
  "a filter cannot have %j",
  (fields) => {
    expect(verdicts(row, select(fields)).resolve).toBe(false);
  },
);
