import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { formatDiagnostics, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { command } from "../../support/processes.js";
import { findings, resolveIn, tableOf } from "../../support/tables.js";

const rows = {
  retries: { type: "unsigned", default: 0 },
  out: { type: "string" },
  dir: { type: "path" },
  tag: { type: "string", repeatable: true, merge: true },
  mode: { type: "string" },
};
const table = tableOf(rows, { profileParameter: "mode" });

async function read(files, options = {}, own = table) {
  const cwd = folder(files);
  const result = await resolve(own, { argv: [], env: {}, cwd, ...options });
  return { ...result, cwd, said: formatDiagnostics(findings(result)).replaceAll(`${cwd}/`, "") };
}

describe("extends", () => {
  test("a file overrides its bases, and a later base an earlier one, for each parameter", async () => {
    const { config, origins, cwd } = await read({
      ".myrc": "extends: [./shared/a.yaml, ./shared/b.json]\nout: own",
      "shared/a.yaml": "retries: 1\nout: a\ndir: here",
      "shared/b.json": '{\n"retries": 2 }',
    });
    expect(config).toMatchObject({ retries: 2, out: "own", dir: join(cwd, "shared/here") });
    expect(origins.retries).toMatchObject({
      source: "config-file",
      file: join(cwd, "shared/b.json"),
      line: 2,
      overrode: [{ file: join(cwd, "shared/a.yaml"), line: 1 }],
    });
  });

  const preset = (manifest, file, content) => ({
    "node_modules/@org/preset/package.json": JSON.stringify(manifest),
    [`node_modules/@org/preset/${file}`]: content,
  });
  const [data, module] = ['{"retries": 2}', "export default { retries: 2 }"];

  test.each([
    ["$import: ./a.json", { "a.json": data }],
    ["extends: a.json", { "a.json": data }],
    ["extends: ./a", { "a.mjs": module }],
    ["extends: ./a/b.yaml", { "a/b.yaml": "extends: ./c.json", "a/c.json": data }],
    ["extends: ./a/package.json", { "a/package.json": `{ "my": ${data} }` }],
    ["extends: '@org/preset'", preset({ main: "c.json" }, "c.json", data)],
    ["extends: '@org/preset/c.yaml'", preset({}, "c.yaml", data)],
    ["extends: '@org/preset'", preset({ exports: { import: "./c.mjs" } }, "c.mjs", module)],
    [
      "extends: '@org/preset/c'",
      preset({ exports: { "./*": { import: "./lib/*.mjs" } } }, "lib/c.mjs", module),
    ],
  ])("%s (%#)", async (line, files) => {
    expect(await read({ ".myrc": line, ...files })).toMatchObject({
      config: { retries: 2 },
      warnings: [],
    });
  });

  test.each([
    ["\nextends: ./gone.json", /\.myrc:2: extends: "\.\/gone\.json" does not exist/],
    ["extends: gone", /nor an installed package.*\n.*Install the package/],
    ["extends: ./sub", /is a directory/],
    ["extends: fs", /nor an installed package/],
    ["extends: [1]", /:1: extends must be a path/],
    ["extends: ./sub/a.yaml", /these files extend each other: \.myrc → sub\/a\.yaml → \.myrc/],
    ["extends: ./sub/bad.yaml", /sub\/bad\.yaml:1: retries: /],
  ])("%j is one error", async (content, message) => {
    const others = { "sub/a.yaml": "extends: ../.myrc", "sub/bad.yaml": "retries: x" };
    const { diagnostics, said } = await read({ ".myrc": content, ...others });
    expect(diagnostics).toHaveLength(1);
    expect(said).toMatch(message);
  });

  test("a file that is extended several times is read once", async () => {
    const depth = 200;
    const level = (n) => (n < depth ? `extends: [./a${n + 1}.yaml, ./b${n + 1}.yaml]` : "");
    const files = { ".myrc": level(0) };
    for (let n = 1; n <= depth; n++)
      for (const side of "ab") files[`${side}${n}.yaml`] = `${level(n)}\ntag: ${side}${n}`;
    const { config } = await read(files);
    expect(config.tag.length).toEqual(2 * depth);
    expect(new Set(config.tag).size).toEqual(2 * depth);
  });

  test("a parameter with the name extends or profiles keeps its key", async () => {
    const own = tableOf({ extends: { type: "string" }, profiles: { type: "json" } });
    const { config } = await read({ ".myrc": "extends: a\nprofiles: [1]" }, {}, own);
    expect(config).toEqual({ extends: "a", profiles: [1] });
  });
});

describe("profiles", () => {
  const files = {
    ".myrc": "extends: ./base.yaml\nretries: 1\nout: own\nprofiles:\n  ci:\n    out: ci\n  quick:",
    "base.yaml": "profiles:\n  ci: { retries: 2, out: base }",
  };

  test.each([
    ["a flag", { argv: ["--mode=ci"], profile: "quick" }, {}],
    ["the option", { profile: "ci", env: { MY_MODE: "quick" } }, {}],
    ["a variable", { env: { MY_MODE: "ci" } }, {}],
    [".env", {}, { ".env": "MY_MODE=ci" }],
    ["a config file", {}, { "base.yaml": `${files["base.yaml"]}\nmode: ci` }],
  ])(
    "a profile selected by %s overrides the top-level keys of all files",
    async (_, options, more) => {
      const { config, origins, cwd } = await read({ ...files, ...more }, options);
      expect(config).toMatchObject({ retries: 2, out: "ci" });
      expect(origins.retries).toMatchObject({
        source: "config-file",
        file: join(cwd, "base.yaml"),
        line: 2,
        profile: "ci",
      });
    },
  );

  test(".env overrides a profile, and no profile applies unless it is selected", async () => {
    expect((await read({ ...files, ".env": "MY_OUT=e" }, { profile: "ci" })).config.out).toBe("e");
    expect((await read(files)).config).toMatchObject({ retries: 1, out: "own" });
  });

  test.each([
    [files, /unknown profile "quik"[\s\S]*Did you mean quick\? The profiles are ci and quick/],
    [{}, /unknown profile "quik"[\s\S]*None of the config file/],
  ])("an unknown one is an error (%#)", async (content, message) => {
    const { diagnostics, said } = await read(content, { argv: ["--mode=quik"] });
    expect(diagnostics).toMatchObject([{ code: "unknown-profile", severity: "error" }]);
    expect(said).toMatch(message);
  });

  test.each([
    ["retries: x", /:3: .*retries/],
    ["retrys: 1", /:3: .*retrys/],
  ])(
    "%s in a profile is an error if it is selected, and otherwise a warning",
    async (line, message) => {
      const content = { ".myrc": `profiles:\n  ci:\n    ${line}` };
      const [chosen, other] = [await read(content, { profile: "ci" }), await read(content)];
      expect(chosen.status).toBe("error");
      expect(other.status).toBe("ok");
      for (const { said } of [chosen, other]) expect(said).toMatch(message);
    },
  );

  test.each([
    ["extends: ./base.yaml", /error: .*is not allowed in a profile/],
    ["profiles: {}", /error: .*is not allowed in a profile/],
    ["mode: other", /error: .*a profile cannot select another/],
  ])("%s inside a profile is reported", async (line, message) => {
    const content = { ...files, ".myrc": `profiles:\n  ci:\n    ${line}` };
    expect((await read(content, { profile: "ci" })).said).toMatch(message);
  });
});

describe("explain", () => {
  async function explain(...args) {
    const cwd = folder({
      "t.json": JSON.stringify({ name: "my", files: { user: true }, parameters: rows }),
      ".myrc": "extends: preset\nretries: 3\nprofiles: { ci: { retries: 4 } }",
      "node_modules/preset/index.json": '{ "retries": 2 }',
      "xdg/my/config.yaml": "retries: 1",
    });
    const env = { XDG_CONFIG_HOME: join(cwd, "xdg") };
    const argv = ["explain", "--table", "t.json", "--profile", "ci", ...args];
    return { ...(await command(argv, { cwd, env })), cwd };
  }

  test("shows each value's whole chain, and the files that were read", async () => {
    expect((await explain()).stdout).toMatchInlineSnapshot(`
      "profile: ci

      retries  4        .myrc:3 retries: 4, in profile ci
                        overrides .myrc:2 retries: 3
                        overrides node_modules/preset/index.json:1 retries: 2
                        overrides xdg/my/config.yaml:1 retries: 1
      out      (unset)  default
      dir      (unset)  default
      tag      (none)   default
      mode     (unset)  default

      files read, highest first:
        .myrc
        node_modules/preset/index.json, which .myrc extends
        xdg/my/config.yaml, the user's own
      "
    `);
  });

  test("gives the profile and the files as JSON", async () => {
    const { stdout, cwd } = await explain("--print", "json");
    const { profile, files } = JSON.parse(stdout);
    expect(profile).toBe("ci");
    expect(files.map((file) => relative(cwd, file))).toEqual([
      ".myrc",
      "node_modules/preset/index.json",
      "xdg/my/config.yaml",
    ]);
  });
});

test("a parameter named extends keeps its key only in its own command", async () => {
  const own = tableOf(
    { reporter: { type: "string" } },
    {
      commands: { a: { parameters: { extends: { type: "string" } } }, b: {} },
    },
  );
  const files = { ".myrc.yaml": "extends: ./base.yaml", "base.yaml": "reporter: base" };
  const [a, b] = await Promise.all(
    ["a", "b"].map((word) => resolveIn(own, { ...files, argv: [word] })),
  );
  expect(a.config.extends).toBe("./base.yaml");
  expect(a.config.reporter).toBeUndefined();
  expect(b.config.reporter).toBe("base");
});

test("extends in a symbolic link is relative to the real file", async () => {
  const cwd = folder({
    "real/c.json": '{ "extends": "./base.json" }',
    "real/base.json": '{ "reporter": "a" }',
  });
  symlinkSync("real/c.json", join(cwd, ".myrc.json"));
  expect(
    (await resolve(tableOf({ reporter: { type: "string" } }), { argv: [], env: {}, cwd })).config
      .reporter,
  ).toBe("a");
});
