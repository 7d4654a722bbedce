// `envFromFile`: the variable NAME_FILE names a file that contains the value.

import { join } from "node:path";
import { formatDiagnostics, parse, resolve, resolveSync } from "runparams";
import { explain, markdown, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings, resolveIn, tableOf } from "../../support/tables.js";

const table = tableOf(
  {
    token: { type: "string", secret: true, envFromFile: true },
    pin: { type: "long", secret: true, envFromFile: true },
    port: { type: "long", envFromFile: true, secret: false },
    url: { type: "string" },
  },
  { files: { expand: "all" } },
);

const read = (input) => resolveIn(table, input);

test.each([
  ["hunter22", "hunter22"],
  ["hunter22\n", "hunter22"],
  ["hunter22\r\n", "hunter22"],
  [" a\nb \n\n", " a\nb \n"],
  ["\ufeffhunter22\n", "hunter22"],
  [Buffer.from("\ufeffhunter22\r\n", "utf16le"), "hunter22"],
  [`\${HOME}`, `\${HOME}`],
])("the content %j gives %j", async (content, token) => {
  const result = await read({ env: { MY_TOKEN_FILE: "token" }, token: content });
  expect(result).toMatchObject({ config: { token }, warnings: [] });
});

test("the origin names the variable and the file, and the file is in result.files", () => {
  const cwd = folder({ port: "80\n" });
  expect(resolveSync(table, { argv: [], env: { MY_PORT_FILE: "port" }, cwd })).toMatchObject({
    config: { port: 80 },
    origins: {
      port: { source: "env", variable: "MY_PORT_FILE", valueFile: join(cwd, "port"), text: "80" },
    },
    files: [join(cwd, "port")],
  });
});

test("a path in .env is relative to that file", async () => {
  const root = folder({
    "package.json": "{}",
    ".env": "MY_PORT_FILE=port",
    port: "80",
    "sub/port": "1",
  });
  expect((await resolve(table, { argv: [], env: {}, cwd: join(root, "sub") })).config.port).toBe(
    80,
  );
});

test.each([
  [{ env: { MY_PORT: "1" }, ".env": "MY_PORT_FILE=port" }, 1],
  [{ env: { MY_PORT_FILE: "port" }, ".env": "MY_PORT=1" }, 80],
  [{ env: { MY_PORT_FILE: "port" }, argv: ["--port=2"] }, 2],
  [{ env: { MY_PORT_FILE: "", MY_PORT: "3" } }, 3],
])("%j follows the usual precedence", async (input, port) => {
  expect(await read({ port: "80", ...input })).toMatchObject({ config: { port }, warnings: [] });
});

test.each([
  [
    { env: { MY_PORT: "1", MY_PORT_FILE: "port" }, port: "1" },
    /MY_PORT_FILE: cannot be used with MY_PORT\n/,
  ],
  [{ ".env": "MY_PORT=1\nMY_PORT_FILE=port", port: "1" }, /\.env:2.*cannot be used with MY_PORT\n/],
  [{ env: { MY_PORT_FILE: "./missing" } }, /MY_PORT_FILE: .*missing: /],
  [{ env: { MY_TOKEN_FILE: "./missing" } }, /MY_TOKEN_FILE: .*missing: /],
  [{ env: { MY_PORT_FILE: "port" }, "port/": "" }, /directory/],
  [{ env: { MY_PORT_FILE: "port" }, port: "eighty" }, /MY_PORT_FILE.*"eighty"/],
  [{ env: { MY_TOKEN_FILE: "token" }, token: Buffer.from([0x61, 0xe9, 0x62]) }, /UTF-8/],
])("%j is an error", async (input, message) => {
  const result = await read(input);
  expect(result.status).toBe("error");
  expect(formatDiagnostics(result.diagnostics)).toMatch(message);
});

test.each([
  ["\n", /token: the file is empty/],
  ["hunter22 \n", /token: the value ends with spaces or blank lines/],
  ["hunter22\n\n", /token: the value ends with spaces or blank lines/],
])("the content %j is an error", async (token, message) => {
  const { diagnostics } = await read({ env: { MY_TOKEN_FILE: "token" }, token });
  expect(formatDiagnostics(diagnostics)).toMatch(message);
});

test.each([
  { env: { MY_TOKEN_FILE: "secret" } },
  { env: { MY_PIN_FILE: "secret" } },
  { env: { MY_TOKEN_FILE: "hunter22" } },
  { env: { MY_TOKEN_FILE: "/hunter22" } },
  { env: { MY_TOKEN_FILE: "/hunter22/a+b=" } },
  { env: { MY_TOKEN_FILE: `/hunter22${"x".repeat(5000)}` } },
  { env: { MY_TOKEN_FILE: ".hunter22" }, argv: ["--token=other"] },
  { env: { MY_TOKEN_FILE: "secret" }, argv: ["--token=other", "--url=u:hunter22@h"] },
  { env: { MY_TOKEN_FILE: "secret" }, argv: ["--port=hunter22"] },
  { env: { MY_TOKEN_FILE: "secret", MY_TOKEN: "hunter22" } },
])("a secret is not shown for %j", async (input) => {
  const result = await read({ ...input, secret: "hunter22\n" });
  const shown = [
    findings(result),
    result.origins,
    result.status === "ok" && explain(table, result),
  ];
  expect(JSON.stringify(shown)).toMatch(/\*{3}|MY_TOKEN_FILE/);
  expect(JSON.stringify(shown)).not.toContain("hunter22");
});

test("parse reads no files, and says so", () => {
  const env = { MY_PORT_FILE: "port" };
  expect(parse(table, { argv: [], env }).diagnostics).toMatchObject([
    { code: "unread-file", origin: { variable: "MY_PORT_FILE" } },
  ]);
  expect(parse(table, { argv: ["--port=1"], env }).config).toEqual({ port: 1 });
});

test("a child process that inherits NAME_FILE accepts the variables of toEnv", async () => {
  const [cwd, env] = [folder({ port: "80" }), { MY_PORT_FILE: "port" }];
  const result = await resolve(table, { argv: ["--port=1"], env, cwd });
  const child = await resolve(table, { argv: [], env: { ...env, ...toEnv(table, result) }, cwd });
  expect(child.config).toEqual({ port: 1 });
});

test("help and the Markdown name the variable", () => {
  for (const text of [parse(table, { argv: ["--help=token"] }).text, markdown(table)])
    expect(text).toContain("MY_TOKEN_FILE");
});

test("another parameter cannot have the variable NAME_FILE", () => {
  const parameters = { key: { type: "string", envFromFile: true }, keyFile: { type: "path" } };
  expect(() => tableOf(parameters)).toThrow(/MY_KEY_FILE/);
});

test.each(["MY_PASSWORD_FILE", "MY_NO_COLORS_AT_ALL", "MY_PATTERNS_100", "MY_DEFINE_SOME_KEY"])(
  "%s is plainly meant for a parameter, and gets a warning",
  (variable) => {
    const table = tableOf({
      password: { type: "string" },
      colors_at_all: { type: "boolean" },
      patterns: { type: "string", repeatable: true },
      define: { type: "map" },
    });
    expect(parse(table, { argv: [], env: { [variable]: "1" } }).warnings).toMatchObject([
      { code: "unknown-variable", hint: expect.stringContaining("the whole value") },
    ]);
  },
);

test.each(["MY_API_KEY_FILE", "MY_APIKEY_FILE"])(
  "toEnv clears the parent's %s",
  async (variable) => {
    const table = tableOf({ apiKey: { type: "string", envFromFile: true } });
    const options = { argv: [], cwd: folder({ key: "k" }), env: { [variable]: "key" } };
    const env = { ...options.env, ...toEnv(table, await resolve(table, options)) };
    expect(await resolve(table, { ...options, env })).toMatchObject({
      config: { apiKey: "k" },
      warnings: [],
    });
  },
);

test("a NAME_FILE in .env is relative to that file, also where a reference uses it", async () => {
  const root = folder({
    "package.json": "{}",
    ".env": `MY_TOKEN_FILE=token\nMY_URL=u:\${MY_TOKEN}@h`,
    token: "beside .env",
    "sub/token": "in the working directory",
  });
  expect((await resolve(table, { argv: [], env: {}, cwd: `${root}/sub` })).config).toEqual({
    token: "beside .env",
    url: "u:beside .env@h",
  });
});
