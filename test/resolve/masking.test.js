// What exactly is masked, and what stays readable. secrets.test.js searches for leaks.

import { parse } from "runparams";
import { explain } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { createMask } from "../../src/diagnostics/masking.ts";
import { findings, messagesOf, resolveIn, tableOf } from "../support/tables.js";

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
    [
      "the start of a secret that was truncated",
      ["abcdef", "abcdxy"],
      "x abcde… abcd… abcde",
      "x ***… ***… abcde",
    ],
    [
      "a truncated secret, but not the text before it",
      ["abcdef"],
      `abcd ${"x".repeat(3000)}abcd…`,
      `abcd ${"x".repeat(3000)}***…`,
    ],
    ["a secret that ends where a longer one does", ["abcdef", "cdef"], "abcdef", "***"],
    ["not other truncated text", ["abcdef"], "abcdx… abc…", "abcdx… abc…"],
    ["the form in JSON", ['a"b\\c'], '"a\\"b\\\\c"', '"***"'],
    ["the form in a shell line", ["it's"], "'it'\\''s'", "'***'"],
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
    ["a key that lacks the space after its colon", { ".myrc.yaml": "{ key:hunter2 }" }],
    ["a key with = and spaces", { ".myrc.yaml": "{ key=  hunter2 }" }],
  ])("%s is masked", async (_, input) => {
    const files = { expand: "all", unknownKeys: "warn" };
    expect(await shown("<hunter2>", {}, input, { files })).toBe("<***>");
  });

  test("the name of an unknown key is no secret, unlike the value in a key that is kept", async () => {
    const input = { ".myrc.yaml": "{ plain: 1, a:hunter2 }" };
    expect(await shown("plain hunter2", {}, input, { files: { unknownKeys: "keep" } })).toBe(
      "plain ***",
    );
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

  test.each([
    [["--key", "hunter2"], "***"],
    [["--flag", "hunter2"], "hunter2"],
    [["--key", "--flag"], "--flag"],
  ])("after the optional value in %j, the next argument is shown as %s", (argv, masked) => {
    const table = tableOf({
      key: { ...secret, implicit: "" },
      flag: { type: "boolean" },
      echo: text,
      words: { ...text, positional: true },
    });
    expect(parse(table, { argv, env: { MY_ECHO: argv[1] } }).origins.echo.text).toBe(masked);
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
    [{ type: "long" }, "1,000", "the value is not a whole number"],
    [saying("too short"), "Hunter", "the value is invalid: too short"],
    [saying("Hunter is too short"), "Hunter", "the value is invalid: *** is too short"],
    [saying("starts with hu"), "Hunter", "the value is invalid: starts with hu"],
    [
      saying("starts with hUN"),
      "Hunter",
      "the value is not a value that passes this parameter's validation",
    ],
  ])("%# shows no part of a secret, and suggests none", (row, value, cause) => {
    const result = parse(tableOf({ key: { ...row, secret: true } }), {
      argv: [],
      env: { MY_KEY: value },
    });
    expect(findings(result)).toMatchObject([{ message: `MY_KEY: ${cause}` }]);
    expect(messagesOf(result)).not.toContain("Try");
  });

  test.each([
    [{ type: "long" }, "1,000", '"1,000" is not a whole number', "Try: MY_X=1000"],
    [{ type: "long" }, "2,345,678", '"2,***" is not a whole number', "Expected a whole number."],
    [
      { type: "long", separator: "," },
      "1,x345,678",
      "the value is not a whole number",
      expect.anything(),
    ],
    [
      { type: "map" },
      "a:345,678",
      "the value is not key=value",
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

  const MISSING = "--token: missing value | Try: --token=***";
  const MISSING_BEFORE_DASH = `${MISSING}. Attach a value that starts with "-" to the flag with "="`;

  test.each([
    ["--token", [MISSING]],
    ["--token -abc", [MISSING_BEFORE_DASH]],
    ["--token -n=abc", [MISSING_BEFORE_DASH]],
    ["--token --abc", [MISSING_BEFORE_DASH]],
    ["--token --nme", [MISSING_BEFORE_DASH]],
    ["--token --to", [MISSING_BEFORE_DASH]],
    ["--tokn=abc", ["unknown flag --tokn | Try: --token=***"]],
    ["-t=abc", ["-t=***: a short flag takes its value as the next argument | Try: --token=***"]],
    ["-token=abc", ["-token=***: long flags start with two dashes | Try: --token=***"]],
  ])("`%s` is reported without the secret", (line, problems) => {
    expect(problemsOf(line)).toEqual(problems);
  });

  test.each([
    ["--token --name", "--name: missing value"],
    ["--token --force -abc", "unknown flag -abc"],
    ["--name -abc", "unknown flag -abc"],
    ["--nme=abc", "Try: --name=abc"],
    ["-n=abc", "-n=abc: a short flag"],
    ["--tokn", "--token expects any text."],
  ])("`%s` has no secret in its last argument, which is reported", (line, text) => {
    expect(problemsOf(line).at(-1)).toContain(text);
  });

  test("a flag that takes the next argument as its value is reported only if it is no secret", () => {
    const own = tableOf(
      { token: secret, name: text, force: { type: "boolean" } },
      { syntax: "boost" },
    );
    expect(problemsOf("--token= abc", own)).toEqual([]);
    expect(problemsOf("--name= abc", own)).toEqual([expect.stringContaining('"abc"')]);
  });

  test("the hint for a missing secret is in the table's syntax", () => {
    const own = tableOf({ token: secret }, { syntax: "single-dash" });
    expect(problemsOf("-token", own)).toEqual(["-token: missing value | Try: -token ***"]);
  });

  test("the secret of another command is masked when its flag is misplaced", () => {
    const own = tableOf({}, { commands: { build: {}, login: { parameters: { token: secret } } } });
    expect(JSON.stringify(parse(own, { argv: ["build", "--token=hunter2"] }))).not.toContain(
      "hunter2",
    );
  });

  test("a stray secret is masked in the hint, however short it is", () => {
    const own = tableOf({ token: secret }, { commands: { go: {} } });
    for (const word of ["zq", "zqzqzq"])
      expect(problemsOf(`go ${word}`, own).join()).not.toContain("zq");
  });

  test.each([
    ["--other=abc", "--other=***"],
    ["--to=abc", "--to=***"],
    ["--tokn=tokn", "--tokn=***"],
    ["--nme=abc", "--nme=abc"],
  ])("the origin of %s is %s", (word, argument) => {
    expect(parse(table, { argv: [word] }).diagnostics[0].origin.argument).toBe(argument);
  });

  test.each([
    ["token=abc", "***"],
    ["my-token:abc", "***"],
    ["topic=abc", "topic=abc"],
    ["=token=abc", "=token=abc"],
    ["token", "token"],
    ["--token=1 abc", "***"],
    ["--token 1 abc", "***"],
    ["--token=1 --force abc", "abc"],
    ["--name a abc", "abc"],
  ])("the stray word in `%s` is shown as %s", (line, word) => {
    const own = tableOf(
      {
        token: { type: "long", secret: true },
        pin: { type: "long", secret: true },
        name: text,
        force: { type: "boolean" },
      },
      { commands: { go: {} } },
    );
    expect(problemsOf(`go ${line}`, own)[0]).toContain(`unexpected argument "${word}"`);
  });

  test.each([
    ["Biuld", "Biuld"],
    ["db:seed-all", "db:seed-all"],
    ["status2", "***"],
    ["2status", "***"],
  ])("the unknown command %s is shown as %s", (word, masked) => {
    const own = tableOf({ key: secret }, { commands: { build: {} } });
    expect(problemsOf(word, own)[0]).toContain(`unknown command "${masked}"`);
  });
});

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
