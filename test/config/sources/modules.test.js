import { inspect } from "node:util";
import { resolve } from "runparams";
import { expect, test } from "vitest";
import { folder, ROOT } from "../../support/folders.js";
import { cli, node } from "../../support/processes.js";
import { gnu, messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const COMPILED = 'Object.defineProperty(exports, "__esModule", { value: true });';

test.each([
  [".myrc.mjs", "export default () => ({ retries: 3 })"],
  [".myrc.mjs", "export default async () => ({ retries: 3 })"],
  [".myrc.mjs", "export default Promise.resolve({ retries: 3 })"],
  [".myrc.mjs", "export const retries = 3"],
  [".myrc.cjs", "module.exports = async () => ({ retries: 3 })"],
  [".myrc.cjs", "exports.default = { retries: 3 }"],
  [".myrc.js", `${COMPILED} exports.default = () => ({ retries: 3 })`],
  [".myrc.js", `${COMPILED} exports.retries = 3`],
])("%s with %s", async (name, content) => {
  const result = await resolve(gnu, { argv: [], env: {}, cwd: folder({ [name]: content }) });
  expect(result).toMatchObject({ config: { retries: 3 }, warnings: [] });
});

test("a module that never finishes loading is an error, not a silent exit", () => {
  const cwd = folder({ ".boost-testrc.mjs": "export default new Promise(() => {})" });
  expect(cli([], { cwd })).toMatchObject({
    code: 200,
    stderr: expect.stringContaining("never settles"),
  });
});

test("a string that looks like the start of a comment does not hide the export", async () => {
  const cwd = folder({
    "my.config.mjs": 'const glob = "build/*";\nexport default {};\n/** later */',
  });
  expect(await resolve(tableOf({}), { argv: [], env: {}, cwd })).toMatchObject({
    status: "ok",
    warnings: [],
  });
});

test("a named export that holds the settings gets its warning with a transform too", async () => {
  const cwd = folder({ "my.config.mjs": "export const config = { port: 1 };" });
  const files = { unknownKeys: "keep", transform: (data) => data };
  const { warnings } = await resolve(tableOf({ port: { type: "long" } }, { files }), {
    argv: [],
    env: {},
    cwd,
  });
  expect(warnings).toMatchObject([{ message: expect.stringContaining("config") }]);
});

test.each([
  ["my.config.cjs", "module.export = { grep: 'a' };", "the module exports nothing"],
  ["my.config.cjs", "exports = { grep: 'a' };", "the module exports nothing"],
  ["my.config.cjs", "const config = { grep: 'a' };", "the module exports nothing"],
  ["my.config.mjs", "const config = { grep: 'a' };", "the module exports nothing"],
  ["my.config.cjs", 'module.exports = { default: "x" };', 'unknown key "default"'],
])("%s with %s sets nothing, and says so", async (name, text, message) => {
  expect(messagesOf(await resolveIn(gnu, { [name]: text }))).toContain(message);
});

test("concurrent calls on config modules share one listener", async () => {
  const before = process.listenerCount("beforeExit");
  const source =
    "export default async () => ({ out: String(process.listenerCount('beforeExit')) });";
  const results = await Promise.all(
    Array.from({ length: 20 }, () => resolveIn(gnu, { "my.config.mjs": source })),
  );
  expect(Math.max(...results.map(({ config }) => Number(config.out)))).toBeLessThanOrEqual(
    before + 1,
  );
  expect(process.listenerCount("beforeExit")).toBe(before);
});

test("an ES module in a package without a type causes no Node warning", () => {
  const cwd = folder({
    "package.json": "{}",
    "boost-test.config.js": "export default { random: 7 };",
  });
  expect(cli(["--print=argv"], { cwd })).toEqual({ code: 0, stdout: "--random=7\n", stderr: "" });
});

const THROWING = 'function inner() {\n  throw new RangeError("no" + " database");\n}\n';

test.each([
  [".myrc.cjs", `${THROWING}inner();`],
  [".myrc.mjs", `${THROWING}export default async () => inner();`],
  [".myrc.mjs", `${THROWING}await 0; inner(); export {};`],
  [".myrc.ts", `${THROWING}enum A { B }; export default inner();`],
])("what %s throws is the cause, and its own frames are printed", async (name, text) => {
  const { diagnostics } = await resolveIn(gnu, { [name]: text });
  expect(diagnostics[0].cause).toMatchObject({ name: "RangeError", message: "no database" });
  const tool = `import { resolveOrExit } from "runparams";
    await resolveOrExit({ name: "my", parameters: {} }, { cwd: ${JSON.stringify(folder({ [name]: text }))}, argv: [] });`;
  const { code, stderr } = node(["--input-type=module", "-e", tool], { cwd: ROOT });
  const frames = stderr.match(/^ +at .*/gm);
  expect(code).toBe(2);
  expect(frames[0]).toMatch(/at inner .*myrc\.\w+:2:\d+\)$/);
  expect(frames.filter((frame) => !frame.includes(name))).toEqual([]);
});

test.each(["loaders", "transform"])(
  "what %s throws is the cause, which no copy shows",
  async (hook) => {
    const thrown = { password: "hunter2" };
    const fail = () => Promise.reject(thrown);
    const files = hook === "loaders" ? { loaders: { ".json": fail } } : { transform: fail };
    const result = await resolveIn(tableOf({}, { files }), { ".myrc.json": "{}" });
    expect(result.diagnostics[0].cause).toBe(thrown);
    expect(JSON.stringify(result) + inspect(result, { depth: 9 })).not.toContain("hunter2");
  },
);
