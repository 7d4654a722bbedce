import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostics, resolve, resolveSync } from "runparams";
import { describe, expect, test } from "vitest";
import { addFiles, folder, ROOT } from "../../support/folders.js";
import { node } from "../../support/processes.js";
import { gnu } from "../../support/tables.js";

const SHARED = {
  "shared.ts": "export interface Shape { n: number }\nexport const retries: number = 3;",
  "dir/index.ts": 'export { retries } from "../shared";',
};
const IMPORTS = [
  'import { retries } from "./shared";',
  'import { retries } from "./shared.js";',
  'import { retries } from "./dir";',
  'import { retries, Shape } from "./shared.ts";',
];
const projectOf = (type, files) =>
  folder({ "package.json": JSON.stringify({ type }), ...SHARED, ...files });

describe.each(["module", "commonjs"])("with jiti, in a %s package", (type) => {
  test.each([
    ...IMPORTS.map((line) => ["my.config.ts", `${line}\nexport default { retries };`]),
    ["my.config.mts", 'export { retries } from "./shared";'],
    ["my.config.cts", 'import { retries } from "./shared";\nexport = { retries };'],
    ["my.config.ts", "enum N { three = 3 }\nexport default () => ({ retries: N.three });"],
  ])("%s can have %j", async (name, text) => {
    const cwd = projectOf(type, { [name]: text });
    for (const read of [resolve, resolveSync])
      expect(await read(gnu, { argv: [], env: {}, cwd })).toMatchObject({
        config: { retries: 3 },
        warnings: [],
      });
    expect(readdirSync(cwd).sort()).toEqual(["dir", name, "package.json", "shared.ts"]);
  });
});

test("with jiti, top-level await needs resolve, and a changed file is read again", async () => {
  const text = (more) => `${IMPORTS[0]}\nexport default { retries: retries + (await ${more}) };`;
  const options = { argv: [], env: {}, cwd: projectOf("module", { "my.config.ts": text(1) }) };
  expect((await resolve(gnu, options)).config.retries).toBe(4);
  addFiles(options.cwd, { "my.config.ts": text(2) });
  expect((await resolve(gnu, options)).config.retries).toBe(5);
  expect(resolveSync(gnu, options).diagnostics[0].message).toContain("top-level await");
});

test.each([
  ['throw new Error("no good");', /my\.config\.ts:2: .*no good/],
  ['import "./missing";', /Cannot find module '\.\/missing'/],
  ['export default { token: "a" hunter2 };', /my\.config\.ts:2: failed to load/],
])("with jiti, %s is reported", async (line, message) => {
  const cwd = projectOf("module", {
    "my.config.ts": `${IMPORTS[0]}\n${line}\nexport { retries };`,
  });
  const text = formatDiagnostics((await resolve(gnu, { argv: [], env: {}, cwd })).diagnostics);
  expect(text).toMatch(message);
  expect(text).not.toContain("hunter2");
});

describe("where runparams cannot find jiti", () => {
  /** Runs a copy of the package, far from this repository's node_modules. */
  function runAlone(cwd) {
    const copy = folder({ "package.json": '{ "type": "module" }' });
    cpSync(join(ROOT, "dist"), join(copy, "dist"), {
      recursive: true,
      filter: (path) => !path.endsWith("types"),
    });
    const program = `const { resolveOrExit } = await import(${JSON.stringify(join(copy, "dist/index.js"))});
      console.log((await resolveOrExit({ name: "my", parameters: { retries: { type: "long" } } }, { argv: [] })).config.retries);`;
    const { stdout, stderr } = node(["--input-type=module", "-e", program], { cwd });
    return stdout + stderr;
  }

  test.each([
    ["my.config.ts", "module"],
    ["my.config.ts", "commonjs"],
    ["my.config.mts", "commonjs"],
    ["my.config.cts", "module"],
  ])("%s in a %s package needs a Node that strips types", (name, type) => {
    const cwd = projectOf(type, {
      [name]: "const retries: number = 3; export default { retries };",
    });
    expect(runAlone(cwd)).toMatch(
      process.features.typescript ? /^3\n/ : /does not strip TypeScript types.*\n.*Install jiti/,
    );
    expect(readdirSync(cwd).sort()).toEqual(["dir", name, "package.json", "shared.ts"]);
  });

  test("an import without an extension says to install it, and then the project's is used", () => {
    const cwd = projectOf("module", {
      "my.config.ts": `${IMPORTS[0]}\nexport default { retries };`,
      "node_modules/": "",
    });
    expect(runAlone(cwd)).toContain("Install jiti");
    symlinkSync(join(ROOT, "node_modules/jiti"), join(cwd, "node_modules/jiti"));
    expect(runAlone(cwd)).toBe("3\n");
  });
});
