import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostics, parse, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { folder, project } from "../support/folders.js";
import { node, run } from "../support/processes.js";
import { gnu, tableOf } from "../support/tables.js";

const SOURCES = {
  argv: (name, text) => ({ argv: [`--${name}=${text}`] }),
  env: (name, text) => ({ env: { [`MY_${name.toUpperCase()}`]: text } }),
  "env-file": (name, text) => ({ files: { ".env": `MY_${name.toUpperCase()}=${text}` } }),
  "config-file": (name, text) => ({ files: { ".myrc.json": JSON.stringify({ [name]: text }) } }),
};

function from(...parts) {
  const { argv = [], env = {} } = Object.assign({}, ...parts);
  return resolve(gnu, {
    argv,
    env,
    cwd: folder(Object.assign({}, ...parts.map((part) => part.files))),
  });
}

const order = Object.keys(SOURCES);
describe.each(order.flatMap((high, index) => order.slice(index + 1).map((low) => [high, low])))(
  "%s overrides %s",
  (high, low) => {
    test.each([
      ["retries", "0", "5", 0],
      ["retries", "5", "0", 5],
      ["color", "no", "yes", false],
      ["color", "yes", "no", true],
      ["tag", "a", "b", ["a"]],
    ])("%s: %s over %s", async (name, winner, loser, value) => {
      const { config, origins, warnings } = await from(
        SOURCES[high](name, winner),
        SOURCES[low](name, loser),
      );
      expect([config[name], warnings]).toEqual([value, []]);
      expect(origins[name]).toMatchObject({
        source: high,
        text: winner,
        overrode: [{ source: low, text: loser }],
      });
    });

    test("an invalid value is an error only if it takes effect", async () => {
      expect(await from(SOURCES[high]("retries", "1"), SOURCES[low]("retries", "x"))).toMatchObject(
        { status: "ok", warnings: [{ origin: { source: low } }] },
      );
      expect(await from(SOURCES[high]("retries", "x"), SOURCES[low]("retries", "1"))).toMatchObject(
        { diagnostics: [{ origin: { source: high } }] },
      );
    });
  },
);

test.each(order)("%s overrides the default", async (source) => {
  expect(await from(SOURCES[source]("color", "no"))).toMatchObject({
    config: { color: false },
    origins: { color: { source }, retries: { source: "default" } },
  });
});

test("a missing required parameter is reported once, unless another error explains it", () => {
  const table = tableOf({ host: { type: "string", required: true } });
  const codes = (argv) => parse(table, { argv }).diagnostics.map(({ code }) => code);
  expect([codes([]), codes(["--hots=x"])]).toEqual([["required"], ["unknown-flag"]]);
});

test("rules see valid values, and can reject them or throw", () => {
  const rules = ({ low, high }, { fail }) => {
    if (low === 13) throw new Error("unlucky");
    if (low > high) fail("low", "is above high");
  };
  const table = tableOf({ low: { type: "long" }, high: { type: "long", default: 5 } }, { rules });
  const messages = (text) =>
    parse(table, { argv: [`--low=${text}`] }).diagnostics.map(({ message }) => message);
  expect([messages("9"), messages("13"), messages("x")]).toEqual([
    ["--low: is above high"],
    ["my: unlucky"],
    ['--low: "x" is not a whole number'],
  ]);
});

describe("the search", () => {
  const retries = async (files, cwd, options) =>
    (await resolve(gnu, { argv: [], env: {}, cwd: join(folder(files), cwd), ...options })).config
      .retries;

  test.each([
    ["goes up to a package.json", { "package.json": "{}", ".myrc": "retries: 1", "a/b/": "" }, 1],
    ["goes up to a .git", { ".git/": "", ".env": "MY_RETRIES=1", "a/b/": "" }, 1],
    [
      "stops at the nearest root",
      { ".git/": "", ".myrc": "retries: 1", "a/package.json": "{}", "a/b/": "" },
      0,
    ],
    [
      "stays in cwd outside a project",
      { "a/my.config.cjs": "throw 1", "a/.env": "MY_RETRIES=1", "a/b/": "" },
      0,
    ],
    [
      "takes the nearest file",
      { ".git": "gitdir: x", ".myrc": "retries: 1", "a/my.config.yml": "retries: 2", "a/b/": "" },
      2,
    ],
    [
      "passes over folders",
      { ".git/": "", ".env": "MY_RETRIES=1", "a/b/.env/": "", "a/b/.myrc/": "" },
      1,
    ],
    [
      "ignores cosmiconfig's own config",
      { "a/b/.config/config.json": "{", "a/b/.myrc.yaml": "retries: 1" },
      1,
    ],
    [
      "is not misled by a dependency of the same name",
      { "a/b/package.json": '{"devDependencies":{"my":"1"}}' },
      0,
    ],
  ])("%s", async (_, files, value) => expect(await retries(files, "a/b")).toBe(value));

  test("a path names a file, and false turns a source off", async () => {
    const files = {
      ".env": "MY_RETRIES=1",
      ".myrc": "retries: 2",
      "x.env": "MY_RETRIES=3",
      "x.json": '{"retries":4}',
    };
    const options = [
      { envFile: false },
      { envFile: "x.env" },
      { envFile: false, configFile: "x.json" },
      { envFile: false, configFile: false },
    ];
    expect(await Promise.all(options.map((each) => retries(files, ".", each)))).toEqual([
      2, 3, 4, 0,
    ]);
  });

  test("a named file must exist and be one", async () => {
    const cwd = folder({ "dir/": "" });
    const { diagnostics } = await resolve(gnu, {
      argv: [],
      cwd,
      envFile: "dir",
      configFile: "none.json",
    });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      `${cwd}/dir: cannot be read: it is a directory`,
      `${cwd}/none.json: no such file`,
    ]);
  });

  test("a broken symbolic link is reported", async () => {
    const cwd = folder();
    symlinkSync("gone", join(cwd, ".myrc"));
    expect((await resolve(gnu, { argv: [], cwd })).diagnostics[0].message).toContain(
      "broken symbolic link",
    );
  });

  test("two config files in one directory get a warning", async () => {
    const { config, warnings } = await from({
      files: { ".myrc": "retries: 1", "package.json": '{"my":{"retries":2}}' },
    });
    expect([config.retries, formatDiagnostics(warnings)]).toEqual([
      1,
      expect.stringMatching(/\.myrc.*package\.json/),
    ]);
  });

  test("a table's own parameter names the config file, from any higher source", async () => {
    const table = tableOf(
      { config: { type: "string", default: "usual.json" }, n: { type: "long" } },
      { configParameter: "config" },
    );
    const cwd = folder({ "a.json": '{"n":1}', "b.yaml": "n: 2", ".myrc": "n: 3" });
    const n = async (options) =>
      (await resolve(table, { argv: [], env: {}, cwd, ...options })).config.n;
    expect([
      await n({ argv: ["--config", "a.json"], configFile: "b.yaml" }),
      await n({ env: { MY_CONFIG: "b.yaml" } }),
      await n(),
    ]).toEqual([1, 2, 3]);
    writeFileSync(join(cwd, "usual.json"), '{"n":4}');
    expect(await n()).toBe(4);
    writeFileSync(join(cwd, "usual.json"), '{"config":"a.json"}');
    expect((await resolve(table, { argv: [], cwd })).warnings).toMatchObject([
      { code: "unread-file" },
    ]);
  });
});

test("a broken config file does not block help", async () => {
  expect((await from({ argv: ["--help"], files: { ".myrc.json": "{" } })).status).toBe("help");
});

describe("in a separate process", () => {
  const script = (body) => `import { defineTable, resolve, resolveOrExit } from "runparams";
    import { boostTest } from "runparams/boost"; import { createRequire } from "node:module"; ${body}`;

  test.each([
    [{}, []],
    [{ ".env": "OTHER=1" }, []],
    [{ ".env": "BOOST_TEST_RANDOM=2", ".boost-testrc.json": "{}" }, ["dotenv"]],
    [{ ".boost-testrc.yaml": "random: 2" }, ["js-yaml"]],
  ])("with %j it loads %j, prints nothing and leaves process.env alone", (files, loaded) => {
    const body = `const before = JSON.stringify(process.env); await resolve(boostTest);
      const files = Object.keys(createRequire(import.meta.url).cache).join();
      const loaded = ["ajv", "arg", "cosmiconfig", "dotenv", "js-yaml"].filter((name) => files.includes("/" + name + "/"));
      console.log(JSON.stringify([loaded, before === JSON.stringify(process.env)]));`;
    const result = node(["a.js"], { cwd: project(undefined, { ...files, "a.js": script(body) }) });
    expect(result).toEqual({ code: 0, stdout: `${JSON.stringify([loaded, true])}\n`, stderr: "" });
  });

  test.each([
    [["x"], 0, /^went on/, /^warning/],
    [["--help"], 0, /^The runtime(?![\s\S]*went on)/, /^$/],
    [["--log=all"], 200, /^$/, /^error/],
  ])("resolveOrExit with %j", (args, code, stdout, stderr) => {
    const cwd = project(undefined, {
      "a.js": script('await resolveOrExit(boostTest); console.log("went on");'),
    });
    expect(node(["a.js", ...args], { cwd })).toEqual({
      code,
      stdout: expect.stringMatching(stdout),
      stderr: expect.stringMatching(stderr),
    });
  });

  test("long help is complete through a slow pipe, and a closed pipe exits quietly", () => {
    const body = `process.stdout; const rows = Array.from({ length: 5000 }, (_, n) => ["p" + n, { type: "string", help: "x".repeat(40) }]);
      await resolveOrExit(defineTable({ name: "big", parameters: Object.fromEntries(rows) }));`;
    const cwd = project(undefined, { "a.js": script(body) });
    expect(
      run("sh", ["-c", "node a.js --help | (sleep 1; grep -c xxxx)"], { cwd }).stdout.trim(),
    ).toBe("5000");
    expect(run("sh", ["-c", "node a.js --help | head -n 1"], { cwd })).toMatchObject({
      stdout: expect.stringMatching(/^Usage/),
      stderr: "",
    });
  });
});

test("async rules are an error, because their failure would come too late", () => {
  const rules = async (_config, { fail }) => fail(await "port", "no");
  expect(
    parse(tableOf({ port: { type: "long" } }, { rules }), { argv: [] }).diagnostics,
  ).toMatchObject([{ code: "rule", message: expect.stringContaining("must not be async") }]);
});

test.each([
  ["tcp://10.0.0.1:80", 'Kubernetes sets this variable for a service named "my"'],
  ['"80"', "Docker's --env-file"],
])("the error for MY_PORT=%s names its usual cause", (MY_PORT, text) => {
  const { diagnostics } = parse(tableOf({ port: { type: "long" } }), {
    argv: [],
    env: { MY_PORT },
  });
  expect(diagnostics[0].message).toContain(text);
});
