import { parse, resolve } from "runparams";
import { explain, toArgv, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { tableOf } from "../../support/tables.js";

const read = (table, yaml, { base = "{}", argv = [] } = {}) =>
  resolve(table, {
    argv,
    env: {},
    cwd: folder({ ".myrc.yaml": `extends: ./base.yaml\n${yaml}`, "base.yaml": base }),
  });

test.each([
  [{ type: "duration", default: "1m" }, "5s"],
  [{ type: "boolean", default: true }, "false"],
  [{ type: "count" }, "2"],
  [{ type: "path", default: "a" }, "b"],
  [{ type: "string", repeatable: true, merge: true }, "[a]"],
  [{ type: "map", merge: true }, "{ a: b }"],
  [{ type: "json", merge: true, schema: { type: "object" } }, "{ a: b }"],
  [{ type: "filters" }, "a"],
  [{ type: z.string(), required: true }, "a"],
])("null wins over lower sources and the default, for type %#", async (spec, lower) => {
  const table = tableOf({ a: { ...spec, nullable: true } });
  const result = await read(table, "a: null", { base: `a: ${lower}` });
  expect(result).toMatchObject({ config: { a: null }, origins: { a: { line: 2 } }, warnings: [] });
  expect(explain(table, result)).toMatch(/^a +null .*a: null\n +overrides .*base\.yaml/);
  expect((await read(tableOf({ a: spec }), "a: null", { base: `a: ${lower}` })).config.a).not.toBe(
    null,
  );
});

test.each([
  [{ type: "string" }, "--a=null", "null"],
  [{ type: "string", repeatable: true, merge: true }, "--a=c", ["c"]],
  [{ type: "string", repeatable: true, merge: "highest-first" }, "--a=c", ["c"]],
  [{ type: "any", merge: true }, "--a.c=1", { c: 1 }],
])("a flag wins over null, and merges with nothing below it (%j)", async (spec, flag, value) => {
  const table = tableOf({ a: { ...spec, nullable: true } });
  const result = await read(table, "a: null", { base: "a: b", argv: [flag] });
  expect(result.config.a).toEqual(value);
  expect(parse(table, { argv: toArgv(table, result) }).config.a).toEqual(value);
});

test.each([
  { type: "path" },
  { type: "map" },
  { type: "long", repeatable: true },
  { type: "filters" },
])("the default of %j may be null only if it is nullable", (spec) => {
  const table = tableOf({ a: { ...spec, nullable: true, default: null } });
  expect(parse(table, { argv: [], cwd: "/" }).config).toEqual({ a: null });
  expect(parse(table, { argv: ["--help"] }).text).toContain("default: null");
  expect(() => tableOf({ a: { ...spec, default: null } })).toThrow("default must be");
});

test("null is written as a negation or as JSON, and is otherwise refused", async () => {
  const written = async (spec, write) => {
    const table = tableOf({ a: { ...spec, nullable: true } });
    return write(table, await read(table, "a: null"));
  };
  expect(await written({ type: "long", negated: null }, toArgv)).toEqual(["--no-a"]);
  expect(await written({ type: "json" }, toEnv)).toEqual({ MY_A: "null" });
  for (const write of [toArgv, toEnv])
    await expect(written({ type: "string" }, write)).rejects.toMatchObject({
      code: "inexpressible",
    });
});

test("null does not count as set for conflicts and requires", async () => {
  const table = tableOf({
    a: { type: "long", nullable: true, conflicts: "b" },
    b: { type: "long" },
    c: { type: "long", requires: "a" },
  });
  expect((await read(table, "a: null\nb: 1")).status).toBe("ok");
  expect((await read(table, "a: null\nc: 1")).diagnostics).toMatchObject([{ code: "requires" }]);
});
