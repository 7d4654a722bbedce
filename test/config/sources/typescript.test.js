import { readdirSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostics, resolve, resolveSync } from "runparams";
import { describe, expect, test } from "vitest";
import { addFiles, folder } from "../../support/folders.js";
import { cli } from "../../support/processes.js";
import { gnu, tableOf } from "../../support/tables.js";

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

describe.each(["module", "commonjs"])("in a %s package", (type) => {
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

test("top-level await needs resolve, and a changed file is read again", async () => {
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
])("%s is reported", async (line, message) => {
  const cwd = projectOf("module", {
    "my.config.ts": `${IMPORTS[0]}\n${line}\nexport { retries };`,
  });
  const text = formatDiagnostics((await resolve(gnu, { argv: [], env: {}, cwd })).diagnostics);
  expect(text).toMatch(message);
  expect(text).not.toContain("hunter2");
});

test.each([
  ['import base from "./base.cjs"; export default { retries: base.three } as object;'],
  ['import { three } from "./base.cjs"; export default { retries: three } as object;'],
  [
    'import path from "node:path"; export default { retries: path.basename("a/bcd").length } as object;',
  ],
  [
    'import { none, three } from "./named.mjs"; export default { retries: none ?? three } as object;',
  ],
])("a config that needs jiti can have %s", async (text) => {
  const cwd = projectOf("module", {
    "my.config.ts": `enum NeedsJiti {}\n${text}`,
    "base.cjs": "module.exports = { three: 3 };",
    "named.mjs": "export const three = 3, none = undefined;",
  });
  for (const read of [resolve, resolveSync])
    expect((await read(gnu, { argv: [], env: {}, cwd })).config.retries).toBe(3);
});

test.each([
  ["my.config.ts", 'import { retrys } from "./named.mjs"; export default { retries: retrys };'],
  ["my.config.ts", 'import { retrys } from "./shared"; export default { retries: retrys };'],
  ["my.config.ts", 'export { default } from "./misspelt.js";'],
  ["my.config.js", 'export { default } from "./misspelt.js";'],
])("a misspelt import is an error in %s with %s", async (name, text) => {
  const cwd = projectOf("module", {
    [name]: text,
    "named.mjs": "export const retries = 3;",
    "misspelt.js": 'import { retrys } from "./named.mjs"; export default { retries: retrys };',
  });
  for (const read of [resolve, resolveSync, resolve])
    expect(
      (await read(tableOf({ retries: { type: "long" } }), { argv: [], env: {}, cwd })).diagnostics,
    ).toMatchObject([{ code: "unreadable-file", message: expect.stringContaining("retrys") }]);
});

test("a TypeScript config prints nothing, and leaves no file behind", () => {
  const cwd = projectOf("commonjs", {
    "boost-test.config.ts": "export default { random: 7 as number };",
    "tmp/": "",
  });
  const result = cli(["--print=argv"], { cwd, env: { TMPDIR: join(cwd, "tmp") } });
  expect(result).toEqual({ code: 0, stdout: "--random=7\n", stderr: "" });
  expect(readdirSync(join(cwd, "tmp")).filter((name) => name !== "node-compile-cache")).toEqual([]);
});
