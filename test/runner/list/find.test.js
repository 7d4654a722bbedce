import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { findSources, programPath } from "../../../src/runner/list/find.ts";
import { folder } from "../../support/folders.js";

const NAMES = "b/a_t b/x/b_t b/x/y/c_t b/x/c_api_t b/.hidden/d_t b/t1 b/t2 b/t[1] b(1)/e_t !f";
let cwd;
beforeEach(() => {
  cwd = folder(Object.fromEntries(NAMES.split(" ").map((name) => [name, ""])));
  symlinkSync("../a_t", join(cwd, "b/x/link"));
  symlinkSync("gone", join(cwd, "b/x/broken"));
  symlinkSync("..", join(cwd, "b/x/y/loop"));
});

function find(line, from = cwd) {
  const warnings = [];
  const binaries = findSources({
    binaries: line.split(" ").map((text) => ({ text })),
    cwd: from,
    env: {},
    config: {},
    origins: { binaries: {}, ctest: {}, ctest_args: {} },
    report: (diagnostics) => warnings.push(...diagnostics),
  });
  return { binaries, warnings };
}
const namesOf = (...args) =>
  find(...args)
    .binaries.map(({ name }) => name)
    .join(" ");

test.each([
  ["b/*_t", "b/a_t"],
  ["b/**/*_t", "b/a_t b/x/b_t b/x/c_api_t b/x/y/c_t"],
  ["b/t?", "b/t1 b/t2"],
  ["b/t[!1]", "b/t2"],
  ["b/{t2,x/y/c_t}", "b/t2 b/x/y/c_t"],
  ["b/{t{1,2},a*}", "b/a_t b/t1 b/t2"],
  ["b/*/li*", "b/x/link"],
  ["b/**/bro*", "b/x/broken"],
  ["b/t[1]", "b/t[1]"],
  ["b(1)/* *(1)/*", "b(1)/e_t"],
  ["!f", "!f"],
  ["b/**/*_t !**/c_*", "b/a_t b/x/b_t"],
  ["!b/x b/**/*_t", "b/a_t"],
  ["b/t1 b/t2 !b/t1", "b/t2"],
])("%s finds %s", (line, names) => {
  expect(namesOf(line)).toEqual(names);
  expect(find(line).warnings).toEqual([]);
});

test("an exclusion that starts with ** also applies outside the working directory", () => {
  expect(namesOf("../b/x/*_t !**/c_api_*", join(cwd, "b(1)"))).toBe("../b/x/b_t");
});

test("an exclusion that matches nothing gets a warning", () => {
  expect(find("b/**/*_t !c_api_*").warnings).toMatchObject([
    { hint: expect.stringContaining("!**/c_api_*") },
  ]);
});

test.each([
  ["b/**/*_u", "matches no file"],
  ["b/{a,net}_t", 'its alternative "b/net_t"'],
  ["b/{t1,x/{b,net}_*}", 'its alternative "b/x/net_*"'],
  ["{b,b/x}/a_t", 'its alternative "b/x/a_t"'],
  ["b/t? !b", "all binaries are excluded"],
  ["!b", "missing required argument"],
])("%s is an error", (line, text) => {
  const diagnostics = [expect.objectContaining({ message: expect.stringContaining(text) })];
  expect(() => find(line)).toThrow(expect.objectContaining({ diagnostics }));
});

test("a binary is started by an absolute path only if it was given as one", () => {
  const paths = find(`b/t1 ${cwd}/b/a*`).binaries.map(programPath);
  expect(paths).toEqual(["./b/t1", join(cwd, "b/a_t")]);
});
