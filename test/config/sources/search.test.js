import { spawn } from "node:child_process";
import { chmodSync, chownSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getDefaultSearchPlaces } from "cosmiconfig";
import { formatDiagnostics, resolve } from "runparams";
import { describe, expect, onTestFinished, test } from "vitest";
import { folder } from "../../support/folders.js";
import { CLI, run } from "../../support/processes.js";
import { gnu, resolveIn, tableOf } from "../../support/tables.js";

const rows = { retries: { type: "unsigned", default: 0 }, out: { type: "string" } };

function read(files, { at = ".", choices, env = () => ({}), ...options } = {}) {
  const root = folder({ [`${at}/`]: "", ...files });
  const table = tableOf(rows, choices && { files: choices });
  return resolve(table, { argv: [], env: env(root), cwd: join(root, at), ...options });
}

function contentOf(name) {
  if (name === "package.json") return '{ "my": { "retries": 3 } }';
  if (name === "package.yaml") return "my: { retries: 3 }";
  if (/\.m[jt]s$/.test(name)) return "export default { retries: 3 };";
  return /[jt]s$/.test(name) ? "module.exports = { retries: 3 };" : '{ "retries": 3 }';
}

const OWN_PLACES = ["my.config.jsonc", ".myrc.jsonc", "my.config.mts", ".myrc.cts", "package.yaml"];

test.each([...getDefaultSearchPlaces("my"), ...OWN_PLACES])("%s is found", async (name) => {
  const result = await read({ [name]: contentOf(name) });
  expect(result).toMatchObject({ config: { retries: 3 }, warnings: [] });
});

test.each(["my.config.json.bak", ".myrc.example", "my.config.d.ts", "my.config.ci.json"])(
  "%s is ignored without a warning",
  async (name) => {
    expect((await read({ [name]: "" })).warnings).toEqual([]);
  },
);

describe("in a monorepo", () => {
  const at = "packages/a";
  const files = { ".git/": "", ".myrc": "retries: 3", "packages/a/package.json": "{}" };

  test("a config at the root gets a warning, and its hint works", async () => {
    const { config, warnings } = await read(files, { at });
    expect({ retries: config.retries, warnings }).toMatchObject({
      retries: 0,
      warnings: [{ code: "unread-file" }],
    });
    const [advised] = /\{ "extends".*?\}/.exec(warnings[0].hint);
    expect(await read({ ...files, "packages/a/my.config.json": advised }, { at })).toMatchObject({
      config: { retries: 3 },
      warnings: [],
    });
  });

  test('search: "repository" reads it, and the .env beside it', async () => {
    const choices = { search: "repository" };
    expect(await read({ ...files, ".env": "MY_OUT=a" }, { at, choices })).toMatchObject({
      config: { retries: 3, out: "a" },
      warnings: [],
    });
  });

  test('search: "repository" ends at the package where there is no .git', async () => {
    const { ".git/": _, ...loose } = files;
    const result = await read(loose, { at, choices: { search: "repository" } });
    expect(result).toMatchObject({ config: { retries: 0 }, warnings: [] });
  });
});

test("files.names come after the standard names", async () => {
  const choices = { names: [".nycrc"] };
  expect((await read({ ".nycrc": '{"retries": 3}' }, { choices })).config.retries).toBe(3);
  const both = { ".nycrc": '{"retries": 3}', ".myrc": "retries: 1" };
  expect((await read(both, { choices })).config.retries).toBe(1);
});

describe("the user's file", () => {
  const files = { "home/.config/my/config.yaml": "retries: 1\nout: user", "app/.myrc": "out: app" };
  const options = { at: "app", choices: { user: true } };

  test.each([
    ["HOME", "home"],
    ["XDG_CONFIG_HOME", "home/.config"],
  ])("is found by %s, below the project's", async (variable, path) => {
    const env = (root) => ({ [variable]: join(root, path) });
    expect((await read(files, { ...options, env })).config).toEqual({ retries: 1, out: "app" });
  });

  const readHome = (names) =>
    read(Object.fromEntries(names.map((name) => [`home/.config/my/${name}`, contentOf(name)])), {
      at: "app",
      choices: { user: true, loaders: { ".x": () => ({ retries: 3 }) } },
      env: (root) => ({ HOME: join(root, "home") }),
    });

  test.each([
    [[], 0, []],
    [["config"], 3, []],
    [["config.x"], 3, []],
    [["config.json", "config.yaml"], 3, ["several-config-files"]],
    [["config.toml", "config"], 3, ["unread-file"]],
    [["Config.json", "config"], 3, ["unread-file"]],
    [["old.config.toml", "config.config.toml"], 0, []],
  ])("with %j, retries is %i and the warnings are %j", async (names, retries, codes) => {
    expect(await readHome(names)).toMatchObject({
      config: { retries },
      warnings: codes.map((code) => ({ code })),
    });
  });

  test.each([
    ["unless the table asks for it", { choices: undefined }],
    ["when config files are off", { configFile: false }],
  ])("is not read %s", async (_, change) => {
    const env = (root) => ({ HOME: join(root, "home") });
    expect((await read(files, { ...options, env, ...change })).config.retries).toBe(0);
  });
});

test.each([
  ["files.env", { choices: { env: [".env.local", ".env.absent", ".env"] } }],
  ["the envFile option", { envFile: [".env.local", ".env"] }],
])("%s lists .env files by priority", async (_, options) => {
  const files = { ".env.local": "MY_OUT=local", ".env": "MY_OUT=all\nMY_RETRIES=2" };
  expect(await read(files, options)).toMatchObject({
    config: { retries: 2, out: "local" },
    origins: { out: { overrode: [{ source: "env-file", text: "all" }] } },
  });
});

describe("pipes", () => {
  const shell = (script, cwd) =>
    run("bash", ["-c", `runparams() { node "${CLI}" "$@"; }; ${script}`], { cwd });

  test("a .env that is a named pipe is read", async () => {
    const cwd = folder();
    run("mkfifo", [".env"], { cwd });
    const writer = spawn("sh", ["-c", "echo MY_RETRIES=3 > .env"], { cwd });
    onTestFinished(() => writer.kill());
    expect((await resolve(tableOf(rows), { argv: [], env: {}, cwd })).config.retries).toBe(3);
  });

  test.each([
    'echo "$C" | runparams $T --config-file /dev/stdin',
    'runparams $T --config-file <(echo "$C")',
    '(sleep 0.5; echo "$C") | runparams $T --config-file /dev/stdin',
  ])("every table gets the config of: %s", (line) => {
    const head = `T="--table boost-test --table ttb"; C='{"random": 7, "selectTestFunc": "a"}'`;
    const { stdout, stderr } = shell(`${head}; ${line}`);
    expect(stderr).toBe("");
    expect(JSON.stringify(JSON.parse(stdout))).toMatch(/"random":7.*"selectTestFunc":\[?"a"/);
  });

  test("a non-blocking stdin waits for a slow writer", () => {
    const cwd = folder({ "touch.cjs": "process.stdin;" });
    const reader = `node -r ./touch.cjs "${CLI}" --config-file /dev/stdin`;
    const { stdout } = shell(`(sleep 0.7; echo "random: 7") | ${reader}`, cwd);
    expect(JSON.parse(stdout).random).toBe(7);
  });
});

test("the default of a configParameter may be in the home directory", async () => {
  const table = tableOf(
    { ...rows, config: { type: "string", default: "~/c.yaml" } },
    { configParameter: "config" },
  );
  const { config } = await resolveIn(table, { env: { HOME: folder({ "c.yaml": "out: a" }) } });
  expect(config.out).toBe("a");
});

describe("the directories and files that are searched", () => {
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
    const { config, warnings } = await read({
      ".myrc": "retries: 1",
      "package.json": '{"my":{"retries":2}}',
    });
    expect(config.retries).toBe(1);
    expect(formatDiagnostics(warnings)).toMatch(/\.myrc.*package\.json/);
  });

  test("a table's own parameter names the config file, from any higher source", async () => {
    const table = tableOf(
      { config: { type: "string", default: "usual.json" }, n: { type: "long" } },
      { configParameter: "config" },
    );
    const cwd = folder({ "a.json": '{"n":1}', "b.yaml": "n: 2", ".myrc": "n: 3" });
    const n = async (options) =>
      (await resolve(table, { argv: [], env: {}, cwd, ...options })).config.n;
    expect(await n({ argv: ["--config", "a.json"], configFile: "b.yaml" })).toBe(1);
    expect(await n({ env: { MY_CONFIG: "b.yaml" } })).toBe(2);
    expect(await n()).toBe(3);
    writeFileSync(join(cwd, "usual.json"), '{"n":4}');
    expect(await n()).toBe(4);
    writeFileSync(join(cwd, "usual.json"), '{"config":"a.json"}');
    expect((await resolve(table, { argv: [], cwd })).diagnostics).toMatchObject([
      { code: "unread-file" },
    ]);
  });
});

describe("the priority of names", () => {
  const withExtensions = (stem, extensions) =>
    extensions.split(" ").map((each) => `${stem}.${each}`);
  const extensions = "json yaml yml js cjs mjs ts jsonc mts cts x";

  async function warningFor(names, options) {
    const files = Object.fromEntries(names.map((name) => [name, contentOf(name)]));
    const { warnings } = await read(files, options);
    expect(warnings).toMatchObject([
      { code: "several-config-files", hint: "Merge them into one file." },
    ]);
    return warnings[0];
  }

  const ORDER = [
    ".myrc",
    ...withExtensions(".myrc", extensions),
    ...withExtensions("my.config", extensions),
    "package.json",
    "package.yaml",
    ".config/myrc",
    ...withExtensions(".config/myrc", extensions),
  ];

  test.each(ORDER.slice(1).map((name, at) => [ORDER[at], name]))(
    "%s comes before %s",
    async (higher, lower) => {
      const { message, origin } = await warningFor([lower, higher], {
        choices: { loaders: { ".x": () => ({}) } },
      });
      expect(message).toBe(
        `${origin.file}: using this config file, and ignoring ${lower} in the same directory`,
      );
      expect(origin).toMatchObject({
        source: "config-file",
        file: expect.stringMatching(`/${higher}$`),
      });
    },
  );
});

describe("a manifest", () => {
  test.each([
    ["package.json", '{ "name": "my" }'],
    ["package.json", '{ "name": my'],
    ["package.json", "{ my: 1"],
    ["package.yaml", "name: my\nscripts:\n  my: a\nnot-my: 1"],
    ["package.yaml", 'name: "my"'],
  ])("%s with %j has no settings, so the search goes on", async (name, text) => {
    const files = { [name]: text, ".config/myrc": "retries: 3" };
    expect(await read(files)).toMatchObject({ config: { retries: 3 }, warnings: [] });
  });

  test.each([
    ["package.yaml", "name: a\nmy:\n  retries: 3"],
    ["package.yaml", '"my"  : { retries: 3 }'],
    ["package.yaml", "{ name: a,  'my': { retries: 3 } }"],
    ["package.yaml", "\ufeffmy: { retries: 3 }"],
    ["package.json", Buffer.from('\ufeff{ "my": { "retries": 3 } }', "utf16le")],
  ])("%s in the form %# is read", async (name, text) => {
    expect((await read({ [name]: text })).config.retries).toBe(3);
  });

  test("a broken package.json that has the key is reported", async () => {
    expect((await read({ "package.json": '{ "my": {' })).status).toBe("error");
  });

  test("package.yaml marks the root of a project", async () => {
    const { config } = await read(
      { "package.yaml": "name: a", ".myrc": "retries: 3" },
      { at: "a/b" },
    );
    expect(config.retries).toBe(3);
  });
});

describe("a file that is not read", () => {
  test.each([
    [
      "my.config.toml",
      undefined,
      "the .toml format is not supported",
      "Convert it to JSON, YAML or JavaScript, for example my.config.json",
    ],
    [
      ".MYRC.TSX",
      undefined,
      "the .tsx format is not supported",
      "Convert it to JSON, YAML or JavaScript, for example .MYRC.json",
    ],
    [
      ".myrc.toml",
      { places: [["a.json"], ["b.json"]] },
      "the .toml format is not supported",
      "Convert it to a.json or b.json",
    ],
    [
      ".config/myrc.ini",
      undefined,
      "the .ini format is not supported",
      "Convert it to JSON, YAML or JavaScript, for example myrc.json",
    ],
    [".MyRC", undefined, "file names are case-sensitive", "Rename it to .myrc"],
  ])("%s is an error", async (name, choices, cause, hint) => {
    const { diagnostics } = await read({ [name]: "" }, { choices });
    expect(diagnostics).toMatchObject([
      { code: "unread-file", message: expect.stringMatching(`/${name}: ${cause}$`), hint },
    ]);
  });

  test.each(["other.config.toml", ".myrc.old.toml", ".myrc.toml/", ".myrc.inix", ".myrc.xini"])(
    "%s gets no warning",
    async (name) => {
      expect((await read({ [name]: "" })).warnings).toEqual([]);
    },
  );

  test.each([
    [undefined, ".myrc", /in \S+\/b\/my\.config\.json\. To/],
    [{ places: [["a.yaml", "b.json"]] }, "a.yaml", /in \S+\/b\/b\.json\. To/],
    [{ places: [["package.json", "a.yaml"]] }, "a.yaml", /in \S+\/b\/a\.yaml\. To/],
    [
      { places: [["package.json"]] },
      "package.json",
      /in the key "my" of \S+\/b\/package\.json\. To/,
    ],
  ])(
    "with %j, the warning about %s above a package says where to extend it",
    async (choices, name, hint) => {
      const files = { ".git/": "", [name]: contentOf(name), "a/b/package.json": "{}" };
      const { warnings, files: found } = await read(files, { at: "a/b/c/d", choices });
      expect(found).toEqual([]);
      expect(warnings).toMatchObject([
        {
          code: "unread-file",
          message: expect.stringMatching(
            /ignored because the search stops at \S+\/a\/b\/package\.json$/,
          ),
          hint: expect.stringMatching(hint),
        },
      ]);
    },
  );

  test("a directory that is searched is not reported as being outside", async () => {
    const files = { ".git/": "", "a/package.json": "{}", "a/.myrc.toml": "" };
    expect((await read(files, { at: "a/b" })).diagnostics).toHaveLength(1);
  });

  test('the files that lose are listed with "and"', async () => {
    const { warnings } = await read({ ".myrc": "{}", ".myrc.json": "{}", ".myrc.yml": "{}" });
    expect(warnings[0].message).toContain("ignoring .myrc.json and .myrc.yml in");
  });

  test("only the nearest file above a package gets a warning, and none above the repository", async () => {
    const files = { ".myrc": "{}", "a/.myrc": "{}", "a/b/package.json": "{}" };
    expect((await read({ ...files, ".git/": "" }, { at: "a/b" })).warnings).toHaveLength(1);
    expect((await read({ ...files, "a/b/.git/": "" }, { at: "a/b" })).warnings).toEqual([]);
  });
});

test("a name below a file, or in a directory that does not exist, is not found", async () => {
  const choices = { places: [["a.json/b.json", "none/b.json", "b.json"]] };
  expect(
    (await read({ "a.json": "{}", "b.json": '{ "retries": 3 }' }, { choices })).config.retries,
  ).toBe(3);
});

test("noExt reads only files without an extension, and adds no name to the search", async () => {
  const choices = { loaders: { noExt: () => ({ out: "loaded" }) } };
  expect((await read({ ".myrc.json": '{ "out": "json" }' }, { choices })).config.out).toBe("json");
  expect((await read({ ".myrc.oExt": "" }, { choices })).files).toEqual([]);
});

test("the search does not leave the repository for a package.json above it", async () => {
  const files = { "package.json": "{}", ".myrc": "retries: 3", "a/.git/": "" };
  expect((await read(files, { at: "a/b" })).config.retries).toBe(0);
});

test.each([
  ["a file", "real.yaml", 3],
  ["a directory", "dir", 1],
])("a symbolic link to %s counts as one", async (_, target, retries) => {
  const cwd = folder({ "real.yaml": "retries: 3", "dir/": "", "my.config.yaml": "retries: 1" });
  symlinkSync(target, join(cwd, ".myrc"));
  expect((await resolve(tableOf(rows), { argv: [], env: {}, cwd })).config.retries).toBe(retries);
});

test("the loader with the longest extension reads a file, in any letter case, but never a manifest", async () => {
  const loader = (out) => () => ({ out });
  const loaders = {
    ".x": loader("short"),
    ".Long.x": loader("long"),
    ".json": loader("json"),
    noExt: loader("none"),
  };
  const outOf = async (name) =>
    (
      await read(
        { [name]: '{ "my": { "out": "manifest" } }' },
        { choices: { loaders, places: [[name]] } },
      )
    ).config.out;
  expect(await Promise.all(["a.x", "a.long.X", "a", "package.json"].map(outOf))).toEqual([
    "short",
    "long",
    "none",
    "manifest",
  ]);
});

test("a file in a format that is not read is only a warning next to one that is", async () => {
  const files = { "my.config.toml": "", ".myrc": "n: 2" };
  expect(await resolveIn(tableOf({ n: { type: "long" } }), files)).toMatchObject({
    config: { n: 2 },
    warnings: [{ code: "unread-file" }],
  });
});

test.each([
  ["package.json", '\ufeff{ "dependencies": { "my": "1" } }'],
  ["package.json", '// c\n{ "dependencies": { "my": "1" } }'],
  ["package.yaml", "dependencies: { my: '1' }"],
])("%s with %j only depends on the tool, and is no config", async (name, text) => {
  const result = await resolveIn(tableOf({ n: { type: "long" } }), {
    [name]: text,
    ".config/myrc": "n: 1",
  });
  expect(result).toMatchObject({ config: { n: 1 }, warnings: [] });
});

// Only root can give a file to another user.
describe.runIf(process.getuid?.() === 0)("another user's module", () => {
  const table = tableOf(
    { n: { type: "long" }, config: { type: "path" } },
    { configParameter: "config" },
  );
  const MODULE = "module.exports = { n: 1 }";
  function resolveForeign(files, mode, argv = []) {
    const cwd = folder(files);
    for (const name of Object.keys(files)) chownSync(join(cwd, name), 12345, 12345);
    chmodSync(cwd, mode);
    return resolve(table, { argv, env: {}, cwd });
  }

  test.each([
    { ".myrc.cjs": MODULE },
    { ".config/myrc.cjs": MODULE },
    { ".myrc.json": '{ "extends": "./sub/a.cjs" }', "sub/a.cjs": MODULE },
    { ".env": "MY_CONFIG=sub/a.cjs", "sub/a.cjs": MODULE },
  ])("is not run from a world-writable directory: %j", async (files) => {
    expect((await resolveForeign(files, 0o1777)).diagnostics).toMatchObject([
      { code: "unread-file" },
    ]);
    expect((await resolveForeign(files, 0o755)).config.n).toBe(1);
  });

  test("is run if the user names it", async () => {
    const { config } = await resolveForeign({ "a.cjs": MODULE }, 0o1777, ["--config=a.cjs"]);
    expect(config.n).toBe(1);
  });
});

describe("beyond the repository", () => {
  const REPOSITORY = { "home/work/.git/": "", "home/work/package.json": "{}" };
  const outOf = async (files, choices) => {
    const root = folder({ ...REPOSITORY, ...files });
    const places = choices.places?.map((layer) => layer.map((name) => name.replace("ROOT", root)));
    const table = tableOf(rows, { files: { ...choices, places } });
    const options = { argv: [], cwd: join(root, "home/work"), env: { HOME: join(root, "home") } };
    return resolve(table, options);
  };
  const FILES = {
    "home/.myrc": "out: home",
    "etc/my": "out: etc",
    "home/work/local": "out: local",
  };

  test.each([
    [{ search: "root" }, "home"],
    [{ places: [["~/.myrc"]], search: "cwd" }, "home"],
    [{ places: [["ROOT/etc/my"]] }, "etc"],
    [{ places: [["~/missing", "ROOT/etc/my", "local"]] }, "etc"],
    [{ places: [["missing", "~/.myrc", "local"]] }, "local"],
    [{ places: [["missing", "~/.myrc"]] }, "home"],
    [{ places: [["~/package.json"], ["~/.myrc"], [".myrc"]], search: "root" }, "home"],
    [{ places: [], env: ["~/vars"] }, "variable"],
  ])("%j finds the file of %s", async (choices, out) => {
    const files = { ...FILES, "home/vars": "MY_OUT=variable", "home/package.json": '{ "out": 1 }' };
    const result = await outOf(files, choices);
    expect(result).toMatchObject({ config: { out }, warnings: [] });
    expect(result.files).toHaveLength(1);
  });

  test.runIf(process.getuid?.() === 0).each([{ search: "root" }, { places: [["~/.myrc.cjs"]] }])(
    "%j runs no module that another user has put in an open directory",
    async (files) => {
      const home = folder({ ".myrc.cjs": "exports.out = 'ran'", "work/.git/": "" });
      chownSync(join(home, ".myrc.cjs"), 1234, 1234);
      chmodSync(home, 0o1777);
      const options = { argv: [], cwd: join(home, "work"), env: { HOME: home } };
      expect((await resolve(tableOf(rows, { files }), options)).diagnostics).toMatchObject([
        { code: "unread-file" },
      ]);
    },
  );

  test("the home directory of another user is an invalid place", () => {
    expect(() => tableOf(rows, { files: { places: [["~root/.myrc"]] } })).toThrow(
      "table.files.places",
    );
  });
});
