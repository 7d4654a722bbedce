// The hooks for a tool's own files, arguments in a variable or a profile, and resolveSync.

import { join } from "node:path";
import { parse, resolve, resolveSync } from "runparams";
import { jsonSchema, markdown } from "runparams/generate";
import { parse as parseToml } from "smol-toml";
import { describe, expect, test } from "vitest";
import { addFiles, folder } from "../../support/folders.js";
import { cli, run } from "../../support/processes.js";
import { findings, messagesOf, tableOf } from "../../support/tables.js";

const rows = {
  size: { type: "long" },
  tag: { type: "string", repeatable: true, merge: true },
  define: { type: "map" },
  loud: { type: "boolean" },
  config: { type: "path", negated: false },
  profile: { type: "string", repeatable: true, separator: "," },
  db: { parameters: { host: { type: "string" } } },
};
const head = {
  configParameter: "config",
  profileParameter: "profile",
  argumentsVariable: "MY_OPTIONS",
};
const withFiles = (files) => tableOf(rows, { ...head, files });

describe.each([resolve, resolveSync])("%o", (resolver) => {
  const read = async (choices, { argv = [], env = {}, below = ".", options, ...files }) =>
    resolver(withFiles(choices), { argv, env, cwd: join(folder(files), below), ...options });

  describe("places", () => {
    const places = [["a.json", "etc/b.json"], ["package.json"]];
    const files = {
      below: "in",
      "in/etc/b.json": '{ "tag": "b" }',
      "a.json": '{ "tag": "a" }',
      ".myrc.json": '{ "tag": "rc" }',
      "package.json": '{ "my": { "tag": "key" } }',
    };

    test.each([
      [{}, ["key", "b"]],
      [{ argv: ["--config=../a.json"] }, ["key", "a"]],
      [{ argv: ["--no-config"] }, ["key"]],
      [{ options: { configFile: "../a.json" } }, ["key", "a"]],
      [{ options: { configFile: false } }, []],
    ])("with %j give %j", async (input, tag) => {
      expect(await read({ places }, { ...files, ...input })).toMatchObject({
        config: { tag },
        warnings: [],
      });
    });

    test("are listed in help", async () => {
      const { text } = await read({ places }, { argv: ["--help"], options: { columns: 500 } });
      expect(text).toContain(
        'More arguments can be passed in MY_OPTIONS. Settings can be stored in a.json, etc/b.json or package.json (under the key "my").',
      );
    });
  });

  test("a loader adds its extension to the standard names and to extends", async () => {
    const loaders = { ".toml": (_, text) => parseToml(text) };
    const files = {
      "my.config.toml": 'extends = "./base"\nsize = 3',
      "base.toml": '[db]\nhost = "h"',
    };
    expect(await read({ loaders }, files)).toMatchObject({
      config: { size: 3, db: { host: "h" } },
      origins: { size: { line: 2 } },
      warnings: [],
    });
    expect(messagesOf(await read({ loaders }, { ".myrc.toml": "size = 3\nloud = " }))).toMatch(
      /\.myrc\.toml:2: the loader failed: /,
    );
  });

  test("a transform keeps an unchanged key's line, and drops a changed value's source text", async () => {
    const transform = (data) => {
      data.define.a = 2;
      return { ...data, loud: true };
    };
    const { config, origins } = await read(
      { transform },
      { ".myrc.yaml": "define: { a: 1.10, b: 1.10 }\nsize: 3" },
    );
    expect(config.define).toEqual({ a: "2", b: "1.10" });
    expect(origins.size.line).toBe(2);
    expect(origins.loud.line).toBeUndefined();
  });

  test.each([
    [() => JSON.parse("{"), /\.myrc\.json: the transform failed/],
    [() => {}, /\.myrc\.json: the transform did not return an object/],
  ])("a failing transform is reported as an error in the file (%#)", async (transform, message) => {
    expect(messagesOf(await read({ transform }, { ".myrc.json": "{}" }))).toMatch(message);
  });

  test("unknown keys are kept from the highest file that has them", async () => {
    const { unknown } = await read(
      { unknownKeys: "keep" },
      {
        argv: ["--profile=ci"],
        ".myrc.json":
          '{ "extends": "./b.json", "a": { "x": 1 }, "db": { "port": 1 }, "__proto__": 1, "profiles": { "ci": { "c": 1 }, "other": { "d": 1 } } }',
        "b.json": '{ "a": { "y": 2 }, "b": 2, "c": 2, "db": { "user": 2 } }',
      },
    );
    expect(unknown).toEqual(
      JSON.parse(
        '{ "a": { "x": 1 }, "b": 2, "c": 1, "db": { "port": 1, "user": 2 }, "__proto__": 1 }',
      ),
    );
  });

  test("the arguments variable ranks between the command line and other variables, also in .env", async () => {
    const result = await read(
      {},
      {
        argv: ["--tag=line"],
        env: {
          MY_OPTIONS: "--size 1 --size 2 --tag held --loud --profile=a word",
          MY_SIZE: "3",
          MY_TAG: "env",
        },
        ".env": "MY_OPTIONS=--tag=lost",
        ".myrc.yaml": "profiles: { a: [--tag, a b] }",
      },
    );
    expect(result).toMatchObject({
      config: { size: 2, tag: ["a b", "env", "held", "line"], loud: true },
      origins: { size: { source: "env", variable: "MY_OPTIONS", argument: "--size 2" } },
      rest: ["word"],
    });
    expect(
      (await read({}, { ".env": "MY_SIZE=1\nMY_OPTIONS=--size=2" })).origins.size,
    ).toMatchObject({ source: "env-file", line: 2 });
  });

  test.each([
    [{ env: { MY_OPTIONS: "--sise=1" } }, /MY_OPTIONS: unknown flag --sise.*Try: --size=1/s],
    [{ env: { MY_OPTIONS: "--size=x" } }, /MY_OPTIONS: --size: .*Expected a whole number/s],
    [{ env: { MY_OPTIONS: "--tag 'a" } }, /MY_OPTIONS: unclosed quote/],
    [{ env: { MY_OPTIONS: "--help" } }, /MY_OPTIONS: --help cannot be used here/],
    [
      { argv: ["--profile=a"], ".myrc.yaml": "profiles:\n  a: --size" },
      /\.myrc\.yaml:2: profiles\.a: --size: missing value/,
    ],
    [
      { argv: ["--profile=a,c"], ".myrc.yaml": "profiles: { a: {}, b: {} }" },
      /unknown profile "c"/,
    ],
  ])("%j is rejected with its location", async (input, message) => {
    const result = await read({}, input);
    expect(result.status).toBe("error");
    expect(messagesOf(result)).toEqual(expect.stringMatching(message));
  });

  test.each(["cjs", "mjs", "js"])("an edited .%s module is reloaded", async (extension) => {
    const cwd = folder();
    const start = extension === "cjs" ? "module.exports =" : "export default";
    for (const size of [1, 2, 2, 3]) {
      addFiles(cwd, { [`.myrc.${extension}`]: `${start} { size: ${size} };` });
      expect((await resolver(withFiles({}), { argv: [], env: {}, cwd })).config.size).toBe(size);
    }
  });
});

test.each([
  [{}, "export default { size: await 1 };"],
  [{}, "export default async () => ({ size: 1 });"],
  [{}, "export default Promise.resolve({ size: 1 });"],
  [{ transform: async (data) => data }, "export default { size: 1 };"],
  [{ loaders: { ".mjs": async () => ({ size: 1 }) } }, ""],
])("an asynchronous config is an error only in resolveSync (%#)", async (files, text) => {
  const options = { argv: [], env: {}, cwd: folder({ ".myrc.mjs": text }) };
  expect(messagesOf(resolveSync(withFiles(files), options))).toMatch(
    /\.myrc\.mjs: cannot load this file, because/,
  );
  expect((await resolve(withFiles(files), options)).config.size).toBe(1);
});

test.each([`a"b c"'d e'\\ f`, `"a\\"\\$\\b" ''`, `a\\\n'b\\'\t"c\nd"`])(
  "%j is split as sh splits it",
  (text) => {
    const { rest } = parse(withFiles({}), { argv: [], env: { MY_OPTIONS: `-- ${text}` } });
    expect(rest.map((word) => `<${word}>`).join("")).toBe(
      run("sh", ["-c", `printf '<%s>' ${text}`]).stdout,
    );
  },
);

test("a secret in the variable stays masked", () => {
  const table = tableOf(
    { token: { type: "string", secret: true }, size: rows.size },
    { argumentsVariable: "OPTIONS" },
  );
  for (const OPTIONS of [
    "--token hunter2",
    "--token=hunter2 --size=x",
    "--tokn=hunter2",
    "--token 'hunter2",
  ]) {
    const { origins, ...result } = parse(table, { argv: [], env: { OPTIONS } });
    expect(JSON.stringify([origins, findings(result)])).not.toContain("hunter2");
  }
});

test.each([
  [{ files: { places: [".myrc"] } }, "an array of layers"],
  [{ files: { places: [[]] } }, "an array of layers"],
  [{ files: { places: [["a"]], names: ["b"] } }, "cannot be used with places"],
  [{ files: { loaders: { toml() {} } } }, "maps extensions to functions"],
  [{ files: { transform: {} } }, "a function"],
  [{ argumentsVariable: "MY_SIZE" }, 'shares the environment variable "MY_SIZE"'],
])("the table %j is rejected", (fields, message) => {
  expect(() => tableOf(rows, fields)).toThrow(message);
});

test("a table file has these fields, and explain names what was read", () => {
  const table = {
    name: "my",
    ...head,
    syntax: "yargs",
    files: { places: [["a.yaml"], ["package.json"]], unknownKeys: "keep" },
    parameters: rows,
  };
  const cwd = folder({
    "t.json": JSON.stringify(table),
    "a.yaml": "import: tsx\nprofiles: { a: --loud, b: {} }",
    "package.json": '{ "my": {} }',
  });
  const { stdout } = cli(["explain", "--table=t.json"], {
    cwd,
    env: { MY_OPTIONS: "--size 2 --profile=a,b" },
  });
  expect(stdout).toMatch(
    /profile: a, b\n.*variable MY_OPTIONS: --size 2\n.*a\.yaml:2 --loud, in profile a\n.*a\.yaml\n {2}package\.json\n\nunknown keys: \{"import":"tsx"\}/s,
  );
  expect(JSON.stringify(jsonSchema(table))).toContain("no-loud");
  expect(markdown(table)).toContain("in the environment variable `MY_OPTIONS`.");
});

test("a chain of extends may be longer than the call stack", () => {
  const files = Array.from({ length: 8000 }, (_, at) => [
    `${at}.json`,
    `{ "extends": "./${at + 1}.json" }`,
  ]);
  const cwd = folder({ ...Object.fromEntries(files), "8000.json": '{ "size": 1 }' });
  expect(resolveSync(withFiles({}), { argv: ["--config=0.json"], env: {}, cwd }).config.size).toBe(
    1,
  );
});
