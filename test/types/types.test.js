import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, ROOT } from "../support/folders.js";
import { lines, node } from "../support/processes.js";
import { LARGE_PROGRAM } from "./large.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

test.each(["tsconfig.json", "tsconfig.commands.json"])(
  "configs have the inferred types, and wrong tables do not compile (%s)",
  (name) => {
    expect(node([TSC, "-p", join(import.meta.dirname, name)])).toMatchObject({
      code: 0,
      stdout: "",
    });
  },
);

test("a large table compiles", () => {
  const cwd = project(undefined, { "a.ts": LARGE_PROGRAM });
  const args = [TSC, "--ignoreConfig", "--strict", "--declaration", "--module", "nodenext", "a.ts"];
  expect(node(args, { cwd })).toMatchObject({ code: 0, stdout: "" });
});

test("the compiler shows a config as a plain object type", () => {
  const source = `import { defineTable, resolveOrExit } from "runparams";
    const table = defineTable({ name: "x", parameters: { a: { type: "long", default: 1 }, b: { type: "string" } } });
    export const wrong: symbol = (await resolveOrExit(table)).config;`;
  const { stdout } = node(
    [TSC, "--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "a.ts"],
    { cwd: project(undefined, { "a.ts": source }) },
  );
  expect(stdout).toContain("Type '{ a: number; b?: string | undefined; }'");
});

test.each([
  ["parameters: shared"],
  ['parameters: { ...shared, b: { type: "string" } }'],
  ["parameters: { group: { parameters: shared } }"],
  ["commands: { build: { parameters: shared } }"],
])("parameters declared without `as const` get a short error that says so (%s)", (field) => {
  const source = `import { defineTable } from "runparams";
    const shared = { a: { type: "string" } };
    defineTable({ name: "x", ${field} });`;
  const { stdout } = node(
    [TSC, "--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "a.ts"],
    { cwd: project(undefined, { "a.ts": source }) },
  );
  expect(stdout).toContain("add `as const` where the parameters are declared");
  expect(stdout.trimEnd().split("\n").length).toBeLessThanOrEqual(4);
});

test("no public type is any", () => {
  const folder = join(ROOT, "dist/types");
  const texts = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".d.ts"))
    .map((name) => readFileSync(join(folder, name), "utf8"));
  expect(texts.length).toBeGreaterThan(5);
  expect(texts.join("").replace(/\/\*[\s\S]*?\*\/|".*"/g, "")).not.toMatch(/\bany\b/);
});

test.each([
  ['parameters: { a: { type: "strng" } }', "type", /Did you mean '"string"'/],
  ['commands: { b: { parameters: { a: { type: "strng" } } } }', "type", /Did you mean '"string"'/],
  ['parameters: { a: { type: "long", hlep: "x" } }', "hlep", /NoSuchField/],
  ['commands: { b: { descripton: "x" } }', "descripton", /NoSuchField/],
  ['parameters: { a: { type: "long", default: "3" } }', "default", /type 'number'/],
  ['commands: { b: { parameters: { a: { type: "long", short: 3 } } } }', "short", /type 'string'/],
  ['defaultCommand: "biuld", commands: { build: {} }', "defaultCommand", /"build"/],
])("a mistake in a table is one short error at its field (%s)", (fields, field, text) => {
  const call = `defineTable({ name: "x", ${fields} });`;
  const { stdout } = node(
    [TSC, "--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "a.ts"],
    { cwd: project(undefined, { "a.ts": `import { defineTable } from "runparams";\n${call}` }) },
  );
  expect(lines(stdout)).toEqual([expect.stringMatching(text)]);
  expect(stdout).toContain(`a.ts(2,${call.indexOf(`${field}:`) + 1})`);
});

test("the example runner passes the type checker", () => {
  const options = ["--ignoreConfig", "--noEmit", "--allowJs", "--checkJs", "--skipLibCheck"];
  const args = [
    TSC,
    ...options,
    "--types",
    "node",
    "--module",
    "nodenext",
    "docs/examples/runner.js",
  ];
  // Plain JavaScript has no annotations for the parameters of its functions.
  const errors = lines(node(args, { cwd: ROOT }).stdout).filter(
    (line) => !/TS7006|TS7031|TS18046/.test(line),
  );
  expect(errors).toEqual([]);
});
