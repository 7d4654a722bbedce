// How a problem becomes a diagnostic: its place, its hint, its order, and what it may show.

import { parse, resolve } from "runparams";
import { expect, test } from "vitest";
import { plainValue } from "../../../src/config/diagnostics/message.ts";
import { plainDiagnostic } from "../../../src/config/resolve/format.ts";
import { folder } from "../../support/folders.js";
import { command } from "../../support/processes.js";
import { findings, messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const text = { type: "string" };
const secret = { ...text, secret: true };
const number = { type: "long" };
const withoutFolder = (message) => message.replace(/^.*runparams-\w+./, "");

test.each([
  [{ argv: ["--zzz"] }, "unknown flag --zzz"],
  [{ env: { MY_ARGS: "--zzz" } }, "MY_ARGS: unknown flag --zzz"],
  [{ ".myrc.yaml": "zzz: 1" }, '.myrc.yaml:1: unknown key "zzz"'],
  [{ ".myrc.yaml": "profiles: { a: { zzz: 1 } }" }, '.myrc.yaml:1: unknown key "zzz"'],
  [{ ".myrc.yaml": "profiles: { a: --zzz }" }, ".myrc.yaml:1: profiles.a: unknown flag --zzz"],
  [{ ".myrc.yaml": "profiles: { tset: {} }" }, ".myrc.yaml:1: profiles.tset: this profile"],
  [{ env: { MY_PROT: "1" } }, "MY_PROT is ignored"],
  [{ argv: ["--stage=test", "--port=1", "--name=a"] }, "--port: cannot be used with --name"],
])("the message for %j starts with its place", async (input, start) => {
  const table = tableOf(
    {
      port: { ...number, conflicts: "name" },
      name: text,
      stage: { type: "enum", values: ["test"] },
    },
    { argumentsVariable: "MY_ARGS", profileParameter: "stage" },
  );
  const [{ message }] = findings(await resolveIn(table, input));
  expect(withoutFolder(message).slice(0, start.length)).toBe(start);
});

test("a mistake in the option overrides is placed there, and a missing value nowhere", async () => {
  const table = tableOf({ port: { ...number, required: true } });
  const result = await resolve(table, { argv: [], env: {}, cwd: folder(), overrides: { zzz: 1 } });
  expect(result.diagnostics.map(({ message }) => message)).toEqual([
    'overrides: unknown key "zzz"',
    "missing required flag --port",
  ]);
  expect(result.diagnostics[1]).not.toHaveProperty("origin");
});

test.each([
  [number, { argv: ["--x=a"] }, "Expected a whole number."],
  [{ type: "json" }, { argv: ["--x=a"] }, undefined],
  [{ type: "json", example: "1" }, { argv: ["--x=a"] }, "Expected JSON, for example --x=1"],
  [{ type: "json", example: "1", schema: { items: false } }, { argv: ["--x=[1]"] }, undefined],
  [{ ...number, deprecated: "old" }, { argv: ["--x=1"] }, undefined],
  [number, { argv: [], env: { MY_X: "" } }, "Expected a whole number."],
])("a hint for %j and %j says what is expected only if that helps", (x, options, hint) => {
  const [diagnostic] = findings(parse(tableOf({ x }, { syntax: "boost" }), options));
  expect(diagnostic.hint).toBe(hint);
});

test("a diagnostic has candidates, a parameter and a cause only where there is one", async () => {
  const table = tableOf({ port: number });
  const [near, far] = parse(table, { argv: ["--prot=1", "--zzz=1"] }).diagnostics;
  expect(near).toMatchObject({ candidates: ["port"], parameter: "port" });
  for (const key of ["candidates", "parameter", "cause"]) expect(key in far).toBe(false);
  const [thrown] = findings(await resolveIn(table, { ".myrc.cjs": "throw new RangeError('no')" }));
  expect(thrown.cause.name).toBe("RangeError");
});

test("errors come first, and then the order is that of the sources, files and lines", async () => {
  const names = [..."abcdefghi"];
  const table = tableOf({
    needed: { ...number, required: true },
    old: { ...number, deprecated: "gone" },
    ...Object.fromEntries(names.map((name) => [name, number])),
  });
  const result = await resolveIn(table, {
    argv: ["--old=1", "--a=x", "--b=x", "--zzz=1"],
    env: { MY_C: "x" },
    ".env": "MY_D=x\nMY_E=x",
    ".myrc.yaml": "extends: ./base.yaml\n\nf: x\nyyy: 1\ng: x",
    "base.yaml": "h: x\ni: x",
  });
  expect(result.diagnostics.map(({ parameter = "?" }) => parameter).join(" ")).toBe(
    "a b ? c d e f ? g h i needed old",
  );
  const two = parse(table, { argv: ["--needed=x", "--zzz=1"] }).diagnostics;
  expect(two.map(({ code }) => code)).toEqual(["invalid-value", "unknown-flag"]);
});

test("the keys inside a secret are not shown, but those of another value are", () => {
  const json = { type: "json", schema: { additionalProperties: { type: "number" } } };
  const table = tableOf({ key: { ...json, secret: true }, data: json });
  const shown = (name) => messagesOf(parse(table, { argv: [`--${name}={"zq":"a"}`] }));
  expect(shown("key")).not.toContain("zq");
  expect(shown("data")).toContain("--data.zq: ");
});

test.each([
  [["--token", "-zq"], ["missing-value"]],
  [["--token", "--zq"], ["missing-value"]],
  [["--tokn", "--zq"], ["unknown-flag"]],
  [["--port", "-zq"], ["missing-value"]],
  [
    ["--port", "--zq"],
    ["missing-value", "unknown-flag"],
  ],
  [
    ["--token", "--port=1", "-zq"],
    ["missing-value", "unknown-flag"],
  ],
  [
    ["--token", "--port"],
    ["missing-value", "missing-value"],
  ],
  [
    ["--tokn=a", "-zq"],
    ["unknown-flag", "unknown-flag"],
  ],
])("in %j, what may be the value of a secret gets no message", (argv, codes) => {
  const table = tableOf({ token: secret, key: { ...secret, sources: ["env"] }, port: number });
  expect(parse(table, { argv }).diagnostics.map(({ code }) => code)).toEqual(codes);
});

test.each([
  ["env", "--zzz=seen"],
  ["argv", "--zzz=***"],
])("with a secret that only %s can set, an unknown flag is shown as %s", (source, shown) => {
  const table = tableOf({ key: { ...secret, sources: [source] } });
  expect(messagesOf(parse(table, { argv: ["--zzz=seen"] }))).toContain(shown);
});

test("a problem without a table has its place and its hint, and no password", () => {
  const url = plainValue("pg://u:zq@h");
  const problem = { severity: "error", code: "x", cause: url, origin: { file: "t.yaml", line: 1 } };
  const diagnostic = { severity: "error", code: "x", message: "t.yaml:1: pg://u:***@h" };
  expect(plainDiagnostic(problem)).toStrictEqual(diagnostic);
  expect(plainDiagnostic({ ...problem, hint: url })).toEqual({
    ...diagnostic,
    hint: "pg://u:***@h",
  });
});

test.each([
  ["an unselected profile", { ".myrc.yaml": "profiles: { a: { token: hunter2 } }" }],
  ["a forbidden source", { ".myrc.yaml": "key: hunter2" }],
])("a secret in %s is masked", async (_, files) => {
  const table = tableOf({ token: secret, key: { ...secret, sources: ["env"] }, port: number });
  const result = await resolveIn(table, { argv: ["--port=hunter2"], ...files });
  expect(JSON.stringify(result)).toContain("***");
  expect(JSON.stringify(result)).not.toContain("hunter2");
});

test("the secret of one table is masked in the messages of another", async () => {
  const cwd = folder({ "t.json": JSON.stringify({ name: "t", parameters: { token: secret } }) });
  const argv = ["--table=ttb", "--table=t.json", "--token=hunter2", "-sort", "hunter2"];
  const { stderr } = await command(argv, { cwd });
  expect(stderr).toContain('"***"');
  expect(stderr).not.toContain("hunter2");
});

test("an error in a table file has its place and hint, and no password", async () => {
  const cwd = folder({ "t.yaml": "name: !pg://u:zq@h" });
  const { stderr } = await command(["--table=t.yaml"], { cwd });
  expect(stderr).toMatch(/t\.yaml:1: "!" at the start .*\n {2}Quote .*'!pg:\/\/u:\*\*\*@h'\n$/);
});
