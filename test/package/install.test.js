// Installs the package as users do. It needs the registry, and the git test sees only what is committed.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { EXPORTS } from "../support/exports.js";
import { folder, ROOT } from "../support/folders.js";
import { succeed, tarball } from "../support/npm.js";
import { node, run } from "../support/processes.js";
import { afterTab, fishOffers } from "../tools/shells.js";
import { HOVERED_TABLE, hoverTexts } from "../types/hover.js";
import { LARGE_PROGRAM } from "../types/large.js";

test.each([
  ["a tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])(
  "installed from %s, the command runs and the library loads",
  (_, source) => {
    const cwd = folder({
      "package.json": "{}",
      ".boost-testrc.yaml": "random: 7",
      ".env": "BOOST_TEST_BUILD_INFO=yes",
    });
    succeed("npm", ["install", "--no-audit", source()], cwd);
    const config = JSON.parse(succeed("runparams", ["--log_l=all", "--print", "json"], cwd));
    expect(config).toMatchObject({ log_level: "all", random: 7, build_info: true });
    for (const load of ["await import", "require"]) {
      const script = `(async () => { const found = {};
      for (const entry of ${JSON.stringify(Object.keys(EXPORTS))}) found[entry] = Object.keys(${load}(entry)).filter((name) => name !== "__esModule");
      console.log(JSON.stringify(found)); })()`;
      const { stdout, stderr } = node(["-e", script], { cwd });
      expect(JSON.parse(stdout)).toEqual(EXPORTS);
      expect(stderr).toBe("");
    }
  },
  600_000,
);

test.each([
  [
    "mocha@8",
    /requires Mocha 11 or later, but found Mocha 8/,
    ["mocha", "--require=runparams/mocha"],
  ],
  [
    "vitest@3",
    /requires Vitest 4.1 or later, but found Vitest 3/,
    ["vitest", "run", "--globals", "--"],
  ],
])(
  "it installs beside %s, whose adapter says what it needs",
  (runner, need, [program, ...args]) => {
    const cwd = folder({
      "package.json": "{}",
      "test/a.test.js": 'it("a", () => {});',
      "vitest.config.mjs":
        'import runparams from "runparams/vitest"; export default { plugins: [runparams()] };',
    });
    succeed("npm", ["install", "--no-audit", runner], cwd);
    succeed("npm", ["install", "--no-audit", tarball()], cwd);
    const stderr = expect.stringMatching(need);
    expect(run(program, args, { cwd })).toMatchObject({ code: 0, stderr });
    expect(run(program, [...args, "--run_test=a"], { cwd })).toMatchObject({ code: 200, stderr });
  },
  600_000,
);

test("the types work in TypeScript 5, also in a CommonJS project", () => {
  const read = (name) => readFileSync(join(ROOT, "test/types", name));
  const cwd = folder({
    "package.json": "{}",
    "config.mts": read("config.types.ts"),
    "commands.mts": read("commands.types.ts"),
    "same.ts": read("same.ts"),
    "sources.mts": read("sources.types.ts"),
    "additions.mts": read("additions.types.ts"),
    "large.mts": LARGE_PROGRAM,
    "common.ts":
      'import { parse } from "runparams"; console.log(parse({ name: "x", parameters: {} }, { argv: [] }).status);',
  });
  succeed(
    "npm",
    ["install", "--no-audit", tarball(), "typescript@5", "zod", "valibot", "arktype"],
    cwd,
  );
  const options = ["--strict", "--skipLibCheck", "--target", "es2022", "--module"];
  succeed(
    "tsc",
    [
      ...options,
      "nodenext",
      "config.mts",
      "commands.mts",
      "sources.mts",
      "additions.mts",
      "large.mts",
    ],
    cwd,
  );
  for (const module of ["nodenext", "node20"]) {
    succeed("tsc", [...options, module, "common.ts"], cwd);
    expect(succeed(process.execPath, ["common.js"], cwd)).toBe("ok\n");
  }
}, 600_000);

test("TypeScript 5 can name every inferred type, and shows the documentation of a table's fields", () => {
  const cwd = folder({
    "package.json": "{}",
    "declarations.mts": readFileSync(join(ROOT, "test/types/declarations.types.ts")),
    "table.mts": HOVERED_TABLE,
  });
  succeed("npm", ["install", "--no-audit", tarball(), "typescript@5"], cwd);
  const options = ["--strict", "--declaration", "--skipLibCheck", "--module", "nodenext"];
  succeed("tsc", [...options, "declarations.mts"], cwd);
  expect(readFileSync(join(cwd, "declarations.d.mts"), "utf8")).not.toContain("dist/");

  const hovers = hoverTexts(cwd, "table.mts");
  expect(hovers.filter(([, text]) => text === "")).toEqual([]);
  expect(Object.fromEntries(hovers)).toMatchObject({
    default: "The value that is used when no source sets the parameter.",
    min: "The smallest allowed value. For a duration, it is in milliseconds.",
    help: "A one-line description, shown in help.",
  });
}, 600_000);

test.each([
  ["app.config.ts", "commonjs", 'enum E { X = "x" }\nexport default { name: E.X };'],
  ["app.config.ts", "module", 'export default { name: await Promise.resolve<string>("x") };'],
  ["app.config.cts", "module", 'export = { name: "x" as string };'],
  ["app.config.mts", "commonjs", 'export default (): object => ({ name: "x" });'],
])("the project's own TypeScript runs %s under %s", (name, type, text) => {
  const cwd = folder({
    "package.json": JSON.stringify({ type }),
    "table.json": '{ "name": "app", "parameters": { "name": { "type": "string" } } }',
    [name]: text,
  });
  succeed("npm", ["install", "--no-audit", tarball(), "typescript@5"], cwd);
  const printed = succeed("runparams", ["--table=table.json", "--print=json"], cwd);
  expect(JSON.parse(printed)).toEqual({ name: "x" });
});

test("a TypeScript config that imports another works with nothing else installed", () => {
  const cwd = folder({
    "package.json": "{}",
    "shared.ts": "export const random: number = 7;",
    "boost-test.config.ts":
      'import { random } from "./shared.ts";\nimport "./shared";\nexport default { random };',
  });
  succeed("npm", ["install", "--no-audit", tarball()], cwd);
  expect(succeed("runparams", ["--print=argv"], cwd)).toBe("--random=7\n");
});

test("under Yarn's Plug'n'Play, the command and a tool's help work", () => {
  const tools = folder({ "package.json": "{}" });
  succeed("npm", ["install", "--no-audit", "@yarnpkg/cli-dist@4"], tools);
  const registry = succeed("npm", ["config", "get", "registry"], tools).trim();
  const cwd = folder({
    "package.json": JSON.stringify({ dependencies: { runparams: `file:${tarball()}` } }),
    ".yarnrc.yml": JSON.stringify({
      npmRegistryServer: registry,
      unsafeHttpWhitelist: [new URL(registry).hostname],
      enableGlobalCache: false,
      enableImmutableInstalls: false,
      enableTelemetry: false,
    }),
    ".boost-testrc.yaml": "random: 7",
    "tool.mjs": `import { resolveOrExit } from "runparams";
      await resolveOrExit({ name: "tool", parameters: { size: { type: "long" } } });`,
  });
  const yarn = (...args) => succeed(join(tools, "node_modules/.bin/yarn"), args, cwd);
  yarn("install");
  expect(yarn("runparams", "--print=argv")).toBe("--random=7\n");
  expect(yarn("runparams", "run", "--help")).toContain("--ctest");
  expect(yarn("node", "tool.mjs", "--help")).toContain("--size");
}, 600_000);

test("the package is at most 1.5 MB unpacked", () => {
  const printed = succeed("npm", ["pack", "--dry-run", "--json", "--ignore-scripts"], ROOT);
  const [{ unpackedSize, files }] = JSON.parse(printed.slice(printed.indexOf("[")));
  expect(files.map(({ path }) => path)).toContain("dist/cli.cjs");
  expect(unpackedSize).toBeLessThanOrEqual(1_500_000);
});

test("Tab completes the installed command in three shells", () => {
  const cwd = folder({ "package.json": "{}" });
  succeed("npm", ["install", "--no-audit", tarball()], cwd);
  const script = (shell) => succeed("runparams", ["completion", shell], cwd);
  const typed = ["runparams --log_level=wa"];
  for (const shell of ["bash", "zsh"])
    expect(afterTab(shell, script(shell), typed, cwd)).toEqual(["runparams --log_level=warning "]);
  expect(fishOffers(script("fish"), typed, cwd)).toEqual([["--log_level=warning"]]);
});

test("publint and arethetypeswrong pass", () => {
  const file = tarball();
  succeed("publint", ["run", file, "--strict"], ROOT);
  succeed("attw", [file], ROOT);
});
