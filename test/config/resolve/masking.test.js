// What exactly is masked, and what stays readable. secrets.test.js searches for leaks.

import { parse } from "runparams";
import { explain, jsonSchema } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { createMask } from "../../../src/config/diagnostics/masking.ts";
import { folder } from "../../support/folders.js";
import { command } from "../../support/processes.js";
import { findings, messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const text = { type: "string" };
const secret = { ...text, secret: true };
const ref = (name) => `\${${name}}`;

describe("a mask", () => {
  test.each([
    ["every occurrence", ["abcd"], "abcd-abcd", "***-***"],
    ["nothing shorter than four characters", ["abc"], "abc abcd", "abc abcd"],
    ["no JSON literal", ["null", "true", "false"], "null true false", "null true false"],
    ["a secret that only contains a literal", ["nulls", "untrue"], "nulls untrue", "*** ***"],
    [
      "the longest secret that fits",
      ["abcd", "abcdefgh", "abcdef"],
      "abcdefgh abcdef abcde",
      "*** *** ***e",
    ],
    ["overlapping secrets as one", ["abcdef", "efghij"], "<abcdefghij>", "<***>"],
    ["adjacent secrets one by one", ["abcd", "efgh"], "abcdefgh", "******"],
    ["a secret inside another with it", ["abcdefgh", "bcde"], "abcdefgh!", "***!"],
    ["not the start of a secret alone", ["abcdef"], "abcde abcd", "abcde abcd"],
    ["a secret that ends where a longer one does", ["abcdef", "cdef"], "abcdef", "***"],
    ["the password of a URL", [], "a://u:p@h,b://:q@r@h/x", "a://u:***@h,b://:***@h/x"],
    ["a password with a slash", [], "a://me@x:p/q@h/@y", "a://me@x:***@h/@y"],
    ["a password with both", [], "a://u:p@q/r@h a://u:p/@h", "a://u:***@h a://u:***@h"],
    ["a password in a query", [], "a://h?user=u&password=p&x=1", "a://h?user=u&password=***&x=1"],
    ["all of a password in a query", [], "a://h?pwd=long one", "a://h?pwd=*** one"],
    ["no query outside a URL", [], "a?password=p", "a?password=p"],
    ["no port", [], "a://h:80/@scope a://[::1]:80/@b", "a://h:80/@scope a://[::1]:80/@b"],
    ["the form in JSON", ['a"b\\c'], '"a\\"b\\\\c"', '"***"'],
  ])("hides %s", (_, secrets, input, masked) => {
    expect(createMask(secrets)(input)).toBe(masked);
  });
});

describe("inside another value", () => {
  /** How the value of `echo` is shown. */
  async function shown(echo, key, { env, ...files }, head) {
    const table = tableOf({ key: { ...secret, ...key }, echo: text }, head);
    const result = await resolveIn(table, { argv: [], env: { MY_ECHO: echo, ...env }, ...files });
    return result.origins.echo.text;
  }

  test.each([
    [{ type: "json" }, '{"a":["hunter2",1234,null]}', "hunter2 1234", "*** ***"],
    [{ type: "any" }, '{"a":"hunter2"}', "hunter2", "***"],
    [{}, '{"a":"hunter2"}', "hunter2", "hunter2"],
    [{}, "user=hunter2", "hunter2", "hunter2"],
    [{}, ' "hunter2" ', "hunter2", "***"],
    [{ separator: "," }, "hunter2,other", "hunter2 other", "*** ***"],
    [
      { type: "map", separator: "," },
      "user=hunter2,b=left=right",
      "user hunter2 left=right left",
      "user *** *** ***",
    ],
  ])("the parts of the secret %j with %s are masked", async (key, value, echo, masked) => {
    expect(await shown(echo, key, { env: { MY_KEY: value } })).toBe(masked);
  });

  test.each([
    ["a value that is overridden", { env: { MY_KEY: "other" }, ".myrc.yaml": "key: hunter2" }],

    [
      "a variable that was inserted through another",
      { env: { A: "hunter2" }, ".env": `B=b${ref("A")}\nMY_KEY=k${ref("B")}` },
    ],
    [
      "a variable that was inserted in a config file",
      { env: { A: "hunter2" }, ".myrc.yaml": `key: k${ref("A")}` },
    ],
  ])("%s is masked", async (_, input) => {
    const files = { expand: "all", unknownKeys: "warn" };
    expect(await shown("<hunter2>", {}, input, { files })).toBe("<***>");
  });

  test("a secret that equals the mask, or is very deep JSON, does no harm", () => {
    const table = tableOf({ key: secret, data: { type: "any", secret: true } });
    const deep = `${"[".repeat(50_000)}${"]".repeat(50_000)}`;
    expect(parse(table, { argv: ["--key=***"], env: { MY_DATA: deep } }).origins).toMatchObject({
      key: { argument: "--key=***" },
      data: { text: "***" },
    });
  });

  test("a key that is known, or has no value in it, masks nothing", async () => {
    const table = tableOf({ key: secret, echo: text, map: { type: "map" }, n: { type: "long" } });
    const result = await resolveIn(table, {
      argv: ["--map=a=b"],
      env: { MY_ECHO: "plain" },
      ".myrc.yaml": "map: { a:plain: [1] }",
    });
    expect(result.origins.echo.text).toBe("plain");
  });

  test("the secret of another command is masked", async () => {
    const commands = { a: {}, b: { parameters: { token: secret } } };
    expect(
      await shown("hunter2", {}, { argv: ["a"], env: { MY_TOKEN: "hunter2" } }, { commands }),
    ).toBe("***");
  });

  test("every item of a list and every loser is masked", () => {
    const table = tableOf({ key: secret, urls: { ...text, repeatable: true } });
    const { origins } = parse(table, {
      argv: ["--urls=a", "--urls=b/hunter2"],
      env: { MY_KEY: "hunter2", MY_URLS: "c/hunter2" },
    });
    expect(origins.urls).toMatchObject({
      also: [{ text: "b/***", argument: "--urls=b/***" }],
      overrode: [{ text: "c/***" }],
    });
  });
});

test.each([
  ["gnu", ["--key=ab"], { text: "***", argument: "--key=***" }],
  ["gnu", ["--key", "ab"], { text: "***", argument: "--key ***" }],
  ["gnu", ["--key="], { text: "", argument: "--key=" }],
  ["gnu", ["--no-key"], { argument: "--no-key" }],
  ["yargs", ["--key='ab'"], { text: "***", argument: "--key=***" }],
])("in %s, the origin of the short secret in %j is masked", (syntax, argv, origin) => {
  const table = tableOf({ key: { ...secret, negated: false } }, { syntax });
  expect(parse(table, { argv, env: { MY_KEY: "cd" } }).origins.key).toMatchObject({
    ...origin,
    overrode: [{ text: "***" }],
  });
});

describe("a message about a value", () => {
  const saying = (message) => ({
    type: { "~standard": { validate: () => ({ issues: [{ message }] }) } },
  });

  test.each([
    [{ type: "long" }, "1,000", '"***" is not a whole number'],
    [saying("too short"), "Hunter", '"***" is invalid: too short'],
    [saying("Hunter is too short"), "Hunter", '"***" is invalid: *** is too short'],
    [saying("starts with hu"), "Hunter", '"***" is invalid: starts with hu'],
    [saying("starts with hUN"), "Hunter", '"***" is invalid'],
  ])("%# shows no part of a secret, and suggests none", (row, value, cause) => {
    const result = parse(tableOf({ key: { ...row, secret: true } }), {
      argv: [],
      env: { MY_KEY: value },
    });
    expect(findings(result)).toMatchObject([{ message: `MY_KEY: ${cause}` }]);
    expect(messagesOf(result)).not.toContain("Try");
  });

  test.each([
    [{ type: "boolean" }, "on", '"on" is not yes or no', "Try: MY_X=yes"],
    [{ type: "long" }, "2,345,678", '"2,***" is not a whole number', "Expected a whole number."],
    [
      { type: "long", separator: "," },
      "1,x345,678",
      '"***" is not a whole number',
      expect.anything(),
    ],
    [
      { type: "map" },
      "a:345,678",
      '"a:***" has no "=" between a key and a value',
      expect.stringContaining("Expected"),
    ],
  ])("of another parameter %j with %s hides only what could leak", (x, value, cause, hint) => {
    const { diagnostics } = parse(tableOf({ key: secret, x }), {
      argv: [],
      env: { MY_KEY: "345,678", MY_X: value },
    });
    expect(diagnostics).toMatchObject([{ message: `MY_X: ${cause}`, hint }]);
  });

  test("a cause that quotes nothing is kept", async () => {
    const table = tableOf({ key: secret }, { files: { expand: "all" } });
    expect(messagesOf(await resolveIn(table, { ".myrc.yaml": "key: [a]" }))).toContain(
      "a list is not allowed",
    );
    expect(messagesOf(await resolveIn(table, { ".myrc.yaml": `key: ${ref("UNSET")}` }))).toContain(
      "not set",
    );
  });

  test("a diagnostic gets no excerpt that it did not have", () => {
    const table = tableOf({ key: secret, n: { type: "long" }, host: { ...text, required: true } });
    expect(
      parse(table, { argv: [], env: { MY_N: "x", MY_HOST: "h" } }).diagnostics[0].excerpt,
    ).toBeUndefined();
    expect(parse(table, { argv: [], env: {} }).diagnostics).toMatchObject([{ code: "required" }]);
  });

  test("the excerpt has only the argument that is wrong", () => {
    const table = tableOf({ key: secret, n: { type: "long" } });
    const [{ excerpt }] = parse(table, { argv: ["--key=a", "--n=x", "--key=b"] }).diagnostics;
    expect(excerpt).toEqual({ before: "", marked: "--n=x", after: "" });
  });

  test.each([
    [secret, false],
    [text, true],
  ])("broken YAML is quoted only without secrets: %j", async (key, isQuoted) => {
    const result = await resolveIn(tableOf({ key }), { ".myrc.yaml": "key: !hunter2 a" });
    expect(messagesOf(result).includes("hunter2")).toBe(isQuoted);
  });
});

describe("a mistyped argument", () => {
  const table = tableOf({
    token: { ...secret, short: "t" },
    topic: text,
    force: { type: "boolean" },
    name: { ...text, short: "n" },
  });
  const problemsOf = (line, own = table) =>
    findings(parse(own, { argv: line.split(" "), env: {} })).map(
      ({ message, hint }) => `${message} | ${hint}`,
    );

  test.each([
    ["--token -zq", "--token: missing value"],
    ["--token -n=zq", "--token: missing value"],
    ["--token --zq", "--token: missing value"],
    ["--tokn=zq", "Did you mean --token=***?"],
    ["--tokn --zq", "unknown flag --tokn"],
    ["--nme=zq", "Did you mean --name=***?"],
    ["--other zq --name=zq", "unknown flag --other"],
    ["--other -zq", "unknown flag --other"],
    ["--to=zq", "--to is ambiguous"],
    ["-pzq", "unknown flag -p"],
    ["-t=zq", "a short flag takes its value"],
    ["-token=zq", "two dashes"],
    ["–token zq", "en dash"],
  ])("`%s` is one error without the value", (line, text) => {
    expect(problemsOf(line)).toEqual([expect.stringContaining(text)]);
    expect(JSON.stringify(parse(table, { argv: line.split(" ") }))).not.toContain("zq");
  });

  test("a flag that is plainly another parameter's keeps its value in the fix", () => {
    expect(problemsOf("-n=abc")).toEqual([expect.stringContaining("Try: --name=abc")]);
  });

  test.each(["go zq", "zq", "go --token=zq", "login --token a zq"])(
    "`%s` shows no value if any command has the flag of a secret",
    (line) => {
      const own = tableOf({}, { commands: { go: {}, login: { parameters: { token: secret } } } });
      const result = parse(own, { argv: line.split(" ") });
      expect(result.status).toBe("error");
      expect(JSON.stringify(result)).not.toContain("zq");
    },
  );

  test("a word is shown if it is like a command, or if no secret has a flag", () => {
    const commands = { build: {} };
    expect(problemsOf("Biuld", tableOf({ secret }, { commands }))[0]).toContain('"Biuld"');
    const own = tableOf({ key: { ...secret, sources: ["env"] } }, { commands });
    expect(problemsOf("build extra", own)[0]).toContain('"extra"');
  });

  test.each([
    { env: { MY_NAM: "zq" } },
    { ".env": "MY_NAM=zq" },
    { ".myrc.yaml": "tokn: zq" },
    { ".myrc.yaml": "{ token:zq }" },
  ])("the unknown variable or key in %j shows no value", async (input) => {
    const problems = findings(await resolveIn(table, input));
    expect(problems).toHaveLength(1);
    expect(JSON.stringify(problems).replace(/runparams-\w+/g, "")).not.toContain("zq");
  });
});

test("our own words are never masked", () => {
  const table = tableOf({ key: secret, stage: { type: "enum", values: ["staging", "prod"] } });
  const result = parse(table, { argv: ["--stage=x"], env: { MY_KEY: "staging" } });
  expect(messagesOf(result)).toContain("staging or prod");
  expect(explain(table, parse(table, { argv: ["--key=default"] }))).toMatch(/^stage .* default$/m);
});

test.each([
  { argv: ["--url=pg://u:zq@h", "--port=x"] },
  { argv: ["--port=pg://u:zq@h"] },
  { argv: ["--ulr", "pg://u:zq@h"] },
  { argv: ["--hosts=pg://u:zq,zq@h"] },
  { argv: ["--url=pg://u:zq@h", "pg://u:zq@h"], env: { MY_URL: "pg://u:zq@old" } },
  { env: { MY_URLL: "pg://u:zq@h" } },
  { env: { P: "zq" }, ".env": `MY_URL=pg://u:${ref("P")}@h` },
  { ".myrc.yaml": "data: { a: [pg://u:zq@h] }" },
  { ".myrc.yaml": "url: !pg://u:zq@h" },
])("without any secret, the password of the URL in %j is masked", async (input) => {
  const table = tableOf({
    url: { ...text, default: "pg://u:zq@localhost" },
    hosts: { ...text, separator: "," },
    port: { type: "long" },
    data: { type: "json" },
  });
  const result = await resolveIn(table, input);
  const shown = JSON.stringify([
    findings(result),
    result.origins,
    result.config && explain(table, result),
  ]);
  expect(shown).toContain("***");
  expect(shown.replace(/runparams-\w+/g, "")).not.toContain("zq");
});

test.each([
  [{ ...text, envFromFile: true }, { MY_KEY: "hunter2" }],
  [{ ...secret, default: "hunter2" }, {}],
])("%j is a secret, also inside another value", (key, env) => {
  const table = tableOf({ key, echo: text });
  const result = parse(table, { argv: ["--echo=<hunter2>"], env });
  const help = parse(table, { argv: ["--help=key"] }).text;
  const shown = [result.origins, explain(table, result), help, jsonSchema(table)];
  expect(JSON.stringify(shown)).not.toContain("hunter2");
});

test.each([[[]], [["--print=json"]]])(
  "explain run %j masks the variables of an override",
  async (flags) => {
    const cwd = folder({
      ".boost-testrc.yaml": "overrides: [{ env: { TOKEN: zq } }, { env: [B=zq] }]",
    });
    const { stdout } = await command(["explain", "run", "x", ...flags], { cwd });
    expect(stdout).toContain("TOKEN");
    expect(stdout.replaceAll(cwd, "")).not.toContain("zq");
  },
);

test.each([
  [{ type: "json" }, '{"a":["hunter22"]}'],
  [{ type: "any" }, '{"a":"hunter22"}'],
  [{ type: "map", separator: "," }, "a=hunter22,b=other"],
])("explain masks a part of the secret %j in other values", (spec, MY_KEY) => {
  const table = tableOf({ grep: text, key: { ...spec, secret: true } });
  const result = parse(table, { argv: ["--grep=my-hunter22-x"], env: { MY_KEY } });
  expect(result.origins.grep.text).toBe("my-***-x");
  expect(explain(table, result)).not.toContain("hunter22");
});
