import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostics, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings, gnu, tableOf } from "../../support/tables.js";

const read = (name, content, table = gnu) =>
  resolve(table, { argv: [], env: {}, cwd: folder({ [name]: content }) });
const plain = tableOf({
  only: { type: "filters" },
  out: { type: "string", file: true },
  retries: { type: "unsigned" },
  data: { type: "json" },
});

const VALUE = "café €.log";
const json = `{\n  "retries": 3,\n  "out_dir": "${VALUE}"\n}\n`;
const yaml = `retries: 3\n\nout_dir: ${VALUE}\n`;
const FORMATS = {
  ".env": `MY_RETRIES=3\n\nMY_OUT_DIR=${VALUE}\n`,
  ".myrc": yaml,
  ".myrc.json": json,
  ".myrc.yaml": yaml,
  ".myrc.yml": yaml,
  ".myrc.js": `module.exports = ${json}`,
  ".myrc.cjs": `module.exports = ${json}`,
  ".myrc.mjs": `export default ${json}`,
  "my.config.json": json,
  "my.config.yaml": yaml,
  "my.config.yml": yaml,
  "my.config.js": `export default ${json}`,
  "my.config.cjs": `module.exports = ${json}`,
  "my.config.mjs": `export default ${json}`,
  "my.config.jsonc": json,
  ".config/myrc": yaml,
  "package.yaml": `my:\n${yaml.replace(/^(?=.)/gm, "  ")}`,
  "package.json": `{ "my":\n${json} }`,
};
const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVED_AS = {
  "UTF-8": (text) => text,
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16 LE": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16 BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "Ctrl-Z at the end": (text) => (text.includes("export") ? text : `${text}\x1a`),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
};

describe.each(Object.entries(FORMATS))("%s", (name, text) => {
  test.each(Object.entries(SAVED_AS))("saved as %s", async (_, save) => {
    const cwd = folder({ [name]: save(text) });
    const { config, origins, warnings } = await resolve(gnu, { argv: [], env: {}, cwd });
    expect(config.retries).toBe(3);
    expect(config.out_dir).toEqual(VALUE);
    expect(warnings).toEqual([]);
    expect(readdirSync(cwd)).toEqual([name.split("/")[0]]);
    expect(origins.out_dir).toMatchObject({
      file: join(cwd, name),
      line: name.startsWith("package.") ? 4 : 3,
    });
  });

  test("an edit takes effect in the next resolve", async () => {
    const cwd = folder({ [name]: text });
    await resolve(gnu, { argv: [], cwd });
    writeFileSync(join(cwd, name), text.replace("3", "4"));
    expect((await resolve(gnu, { argv: [], cwd })).config.retries).toBe(4);
  });

  test("an empty or comment-only file sets nothing", async () => {
    for (const content of ["", "\n\n", /js(onc?)?$/.test(name) ? "// none\n" : "# none\n"]) {
      expect(await read(name, content)).toMatchObject({ config: { retries: 0 }, warnings: [] });
    }
  });
});

test.each([
  [
    ".myrc.json",
    '// a\n{ /* b */ "tag": ["//", "/*",], // c\n "$schema": "x", }',
    { tag: ["//", "/*"] },
  ],
  [".myrc", '{ "retries": 1, // c\n }', { retries: 1 }],
  [".myrc", "{ retries: 1 }", { retries: 1 }],
  [
    ".myrc",
    "outDir: a\nVERBOSE: 1\nretries: '0x10'\nreporter: null",
    { out_dir: "a", verbose: true, retries: 16, reporter: "dot" },
  ],
  [
    ".myrc",
    "out-dir: a\nsizes: [2, '3,4']\ntag: b",
    { out_dir: "a", sizes: [2, 3, 4], tag: ["b"] },
  ],
  [
    ".myrc",
    "only: ['a:b', { action: disable, label: c }]",
    { only: [{ path: [["a"]] }, { path: [["b"]] }, { label: "c" }] },
  ],
  [
    ".myrc",
    "tag: &both\n- a\nout: |\n  - ! x\nretries: 1 #one",
    { tag: ["a"], out: "- ! x\n", retries: 1 },
  ],
  [".env", "export MY_RETRIES = 2 # two\n  MY_OUT='a # b'", { retries: 2, out: "a # b" }],
  [
    ".env",
    'MY_OUT_DIR="C:\\new\\r.log"\nMY_OUT="C:\\dir\\"\nMY_TAG="x"',
    { out_dir: "C:\\new\\r.log", out: "C:\\dir\\", tag: ["x"] },
  ],
  [".env", 'MY_OUT="two\nlines"\nMY_RETRIES= # unset', { out: "two\nlines", retries: 0 }],
  [
    "package.json",
    '{ "scripts": { "//": "a", "//": "b" }, "my": { "retries": 1 } }',
    { retries: 1 },
  ],
  [".env", 'MY_OUT=a\necho "MY_OUT is set"\nprintf "MY_OUT=%s" "$MY_OUT"', { out: "a" }],
  [".env", "\0GITCRYPT\0\x01\x02\x03", { retries: 0 }],
  [".env", "A=1#2\nA=2\nnot a line\nB='open\n\0\nMY_UNRELATED_THING=1", { retries: 0 }],
])("%s with %j", async (name, content, config) => {
  expect(await read(name, content)).toMatchObject({ config, warnings: [] });
});

test.each([
  [
    ".myrc.yaml",
    "retries: 1\nonly: !slow\nout: x",
    /:2: .*\n.*Quote the value, for example '!slow'/,
  ],
  [".myrc.yaml", "retries: 1\nonly: !slow", /:2: .*\n.*'!slow'/],
  [".myrc.yaml", "only:\n  - a\n  - @db", /:3: .*\n.*'@db'/],
  [".myrc.yaml", "\nonly: *add", /:2: .*\n.*'\*add'/],
  [".myrc.yaml", "only: [a, !slow]", /:1: .*\n.*'!slow'/],
  [".myrc.yaml", "only: ! slow", /:1: .*\n.*'! slow'/],
  [".myrc.yaml", "out: #1.log", /:1: .*\n.*'#1.log'/],
  [".myrc.yaml", "retries: 1\nretries: 2", /:2: duplicate key "retries"/],
  [
    ".myrc.yaml",
    "retries: 1\nRETRIES: 2",
    /:2: RETRIES: duplicate key \(first set as retries on line 1/,
  ],
  [".myrc.yaml", "out: 1.10", /:1: out: a number is not allowed here\n.*quotes/],
  [".myrc.yaml", "only:\n- a\n- '@'", /:3: only: the filter/],
  [".myrc.yaml", "retries:\u00a01\nout: x", /:1: there is a no-break space/],
  [".myrc.yaml", "# a\n---\nretries: 1\n---\nretries: 2", /:4: a second YAML document/],
  [".myrc.yaml", "- retries", /:1: the config must be an object/],
  [
    ".myrc.yaml",
    "$import: other.yaml",
    /:1: \$import: "other.yaml" is neither a file nor an installed package/,
  ],
  [
    ".myrc.json",
    '{\n"retries": 1,\n"retries": 2}',
    /:3: duplicate key "retries" \(first on line 2/,
  ],
  ["package.json", '{"my": {\n"retries": 1,\n"retries": 2}}', /:3: duplicate key "retries"/],
  [".myrc.json", '{\n"ret": 1}', /:2: unknown key "ret"\n.*retries/],
  [".myrc.json", '{"__proto__": {"retries": 1}}', /unknown key "__proto__"/],
  [".myrc.json", '{\n"retries": 1\n"out": "x"}', /:3: invalid JSON: expected ","/],
  [".myrc.json", '{"out": "C:\\dir"}', /:1: .*invalid escape sequence/],
  [".myrc.json", '{"out": "C:\\new"}', /error: .*control character/],
  [".myrc.json", '{\n"retries": [1]}', /:2: retries: a list is not allowed here/],
  [".myrc.cjs", '\nthrow new Error("boom")', /:2: failed to load the module: boom/],
  [".myrc.mjs", "\n\nthrow new Error('boom')", /:3: failed to load the module: boom/],
  [".myrc.mjs", "export default () => 1", /must be an object/],
  [".myrc.mjs", "export default () => {}", /the exported function returns nothing/],
  [".myrc.cjs", "module.exports = async () => { throw new Error('boom') }", /:1: .*boom/],
  [".env", "\nMY_OUT=a#1.log", /:2: MY_OUT: an unquoted "#".*\n.*in quotes/],
  [".env", "\nset MY_RETRIES=1", /:2: MY_RETRIES: this line is not a valid .env assignment/],
  [".env", "MY_OUT=“a”", /:1: MY_OUT: .*curly quotes\n.*straight/],
  [".env", "A=1\nM\0Y\0_\0O\0U\0T\0=\0x\0", /:2: .*\n.*save as UTF-8/],
  [".myrc", "o\0u\0t\0:\0 \0x", /:1: .*\n.*save as UTF-8/],
  [".env", "MY_RETRIES 1", /:1: MY_RETRIES: this line is not a valid .env assignment/],
  [".env", 'MY_OUT="open', /:1: MY_OUT: the value's closing quote is missing/],
  [".env", 'A="open\nMY_OUT=x\nB=y"', /:1: MY_OUT: ignored because it is inside the value of A/],
  [".env", "MY_RETRIS=1", /:1: MY_RETRIS is ignored.*\n.*MY_RETRIES=1/],
])("%s with %j gets one message", async (name, content, message) => {
  const diagnostics = findings(await read(name, content, plain));
  expect(diagnostics).toHaveLength(1);
  expect(formatDiagnostics(diagnostics)).toMatch(message);
  expect(formatDiagnostics(diagnostics)).not.toMatch(/^\s+at /m);
});

test.each([
  [".myrc.yaml", "token: !hunter2"],
  [".myrc.yaml", "token: *hunter2"],
  [".myrc.yaml", "token: [hunter2]"],
  [".myrc.yaml", "token: 'hunter2\nx: ["],
  [".myrc.json", '{"token": hunter2}'],
  [".myrc.cjs", "module.exports = { token: hunter2 }"],
  [".env", "MY_TOKEN=hunter2#x"],
  [".env", "MY_TOKEN hunter2"],
])("%s with %j does not show the secret", async (name, content) => {
  const result = await read(name, content);
  expect(result.status).toBe("error");
  expect(JSON.stringify(result)).not.toContain("hunter2");
});

describe("bytes that are not UTF-8", () => {
  /** "§" stands for a Russian word in Windows-1251. */
  const damaged = (text) =>
    Buffer.from(Buffer.from(text).toString("latin1").replaceAll("Â§", "\xcc\xe8\xf0"), "latin1");

  test.each([
    [".env", "# §\nOTHER=§\nMY_OUT=café # §"],
    [".myrc.yaml", "# §\nout: café"],
    [".myrc.json", '// §\n{ "out": "café" }'],
    [".myrc.cjs", '// §\nmodule.exports = { out: "café" }'],
    ["package.json", '{ "author": "§", "my": { "out": "café" } }'],
  ])("do not matter outside our values in %s", async (name, text) => {
    expect(await read(name, damaged(text))).toMatchObject({
      config: { out: "café" },
      warnings: [],
    });
  });

  test.each([
    [".env", "\nMY_OUT=§"],
    [".env", `A=§\nMY_OUT=\${A}`],
    [".myrc.yaml", "\nout: §"],
    [".myrc.yaml", "data:\n  a: [§]"],
    [".myrc.yaml", "data:\n  §: 1"],
    [".myrc.json", '{\n"out": "§" }'],
    [".myrc.cjs", '\nmodule.exports = { out: "§" }'],
  ])("are an error in %s with %j", async (name, text) => {
    expect((await read(name, damaged(text), plain)).diagnostics).toMatchObject([
      { origin: { line: 2 }, hint: expect.stringContaining("save as UTF-8") },
    ]);
  });

  test("are not confused with a replacement character in a valid file", async () => {
    expect((await read(".env", "MY_OUT=\ufffd")).config.out).toBe("\ufffd");
  });

  test.each([".env", ".myrc.yaml"])("UTF-16 without a mark is an error in %s", async (name) => {
    const { diagnostics } = await read(name, utf16(FORMATS[name]));
    expect(formatDiagnostics(diagnostics)).toContain("save as UTF-8");
  });
});

test("an extension may be in upper case", async () => {
  const cwd = folder({ "C.MJS": "export default { retries: 2 }" });
  expect((await resolve(gnu, { argv: [], cwd, configFile: "C.MJS" })).config.retries).toBe(2);
});

describe("limits", () => {
  const nested = (depth) => `${"[".repeat(depth)}${"]".repeat(depth)}`;
  const bomb = Array.from(
    { length: 30 },
    (_, n) => `  a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`,
  ).join("\n");

  test.each([".myrc.json", ".myrc.yaml"])(
    "%s takes a value of 200 levels and no more",
    async (name) => {
      expect((await read(name, `{"data": ${nested(200)}}`, plain)).status).toBe("ok");
      for (const depth of [201, 50_000])
        expect(
          (await read(name, `{"data": ${nested(depth)}}`, plain)).diagnostics[0].message,
        ).toContain("200 levels");
    },
  );

  test.each([
    [".env", "#".repeat(4 * 2 ** 20 + 1), "4 MiB"],
    [".myrc.cjs", " ".repeat(4 * 2 ** 20 + 1), "4 MiB"],
    [".myrc.yaml", `data:\n  a0: &a0 x\n${bomb}`, "aliases expanded, the file exceeds the limit"],
    [".myrc.yaml", "data: &a [*a]", "200 levels"],
  ])("%s exceeds a limit (%#)", async (name, content, message) => {
    expect((await read(name, content, plain)).diagnostics).toMatchObject([
      { code: "limit", message: expect.stringContaining(message) },
    ]);
  });
});
