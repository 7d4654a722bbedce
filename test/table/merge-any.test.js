// `merge` on a parameter of the type `any`.

import { parse, resolve } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { tableOf } from "../support/tables.js";

const table = tableOf({ plugins: { type: "any", merge: true } });

/** Reads two configs whose `plugins` are these very objects. */
function read(lower, higher, argv = [], env = {}) {
  const data = { lower: { plugins: lower }, higher: { extends: "./base.x", plugins: higher } };
  const loading = { ...table, files: { loaders: { ".x": (_file, text) => data[text] } } };
  return resolve(loading, { argv, env, cwd: folder({ ".myrc.x": "higher", "base.x": "lower" }) });
}

test("plain objects merge at every depth, and everything else is kept as it is", async () => {
  class Logger {
    level = 1;
  }
  const [hook, logger, pattern] = [() => {}, new Logger(), /a/];
  const lower = Object.freeze({
    a: Object.freeze({ hook, list: [1], kept: 1 }),
    logger: { other: 2 },
  });
  const higher = Object.freeze({
    a: Object.freeze({ list: [2], pattern, kept: undefined }),
    logger,
  });
  const { plugins } = (
    await read(lower, higher, ["--plugins.a.b=x", "--plugins.n=5"], { MY_PLUGINS: '{"a":{"c":1}}' })
  ).config;
  expect(plugins).toEqual({ a: { hook, list: [2], kept: 1, pattern, b: "x", c: 1 }, logger, n: 5 });
  expect(plugins.logger).toBe(logger);
});

test("objects that contain themselves can be merged", async () => {
  const [lower, higher] = [{ a: 1 }, { b: 2 }].map((each) =>
    Object.assign(each, { x: each, y: each }),
  );
  expect((await read(lower, higher)).config.plugins).toMatchObject({ a: 1, b: 2 });
});

test("a key named __proto__ stays an ordinary key", () => {
  const { plugins } = parse(table, { argv: ["--plugins.a=1", "--plugins.__proto__.b=2"] }).config;
  expect(JSON.stringify(plugins)).toBe('{"a":1,"__proto__":{"b":2}}');
});

test.each(["--plugins={a:1}", "--plugins.a=[1"])("%s is broken JSON, not text", (flag) => {
  expect(parse(table, { argv: [flag] }).diagnostics).toMatchObject([{ code: "invalid-value" }]);
});

test("the merged value is written as JSON, unless it has a function", async () => {
  expect(toEnv(table, await read({ a: 1 }, { b: "2" }))).toEqual({ MY_PLUGINS: '{"a":1,"b":"2"}' });
  const withFunction = await read({ a: 1 }, { b() {} });
  expect(() => toArgv(table, withFunction)).toThrow("plugins has a value that cannot be written");
});
