import fc from "fast-check";
import { formatDiagnostics, parse } from "runparams";
import { toArgv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { runs } from "../../support/runs.js";
import {
  findings,
  gnu,
  messagesOf,
  resolveIn,
  SYNTAXES,
  tableIn,
  tableOf,
} from "../../support/tables.js";

const words = (line) => line.split(" ");

describe.each([
  [
    "gnu",
    [
      ["--out-dir=x", { out_dir: "x" }],
      ["--out_dir x", { out_dir: "x" }],
      ["--out x", { out: "x" }],
      ["--dest=x", { out_dir: "x" }],
      ["-r 3", { retries: 3 }],
      ["-vqr3", { verbose: true, quiet: true, retries: 3 }],
      ["--no-color --no_verb", { color: false, verbose: false }],
      ["-r 1 -r 2", { retries: 2 }],
      ["--seed file", { seed: 1 }, ["file"]],
      ["--ratio -1.5 - -3", { ratio: -1.5 }, ["-", "-3"]],
      ["--tag a b --tag=c -- --tag", { tag: ["a", "c"] }, ["b", "--tag"]],
    ],
    [
      ["--re=1", "ambiguous-flag"],
      ["--out", "missing-value"],
      ["--out --verbose", "missing-value"],
      ["-vz", "unknown-flag"],
      ["-retries=3", "flag-syntax"],
      ["--no-color=yes", "flag-syntax"],
    ],
  ],
  [
    "boost",
    [
      ["--out_d=x -r 3", { out_dir: "x", retries: 3 }],
      ["-t@slow -o./r", { only: [{ action: "select", label: "slow" }], out_dir: "./r" }],
      ["-v no -q", { verbose: false, quiet: true }],
    ],
    [
      ["--out x", "missing-value"],
      ["-r3", "flag-syntax"],
      ["--no_color", "flag-syntax"],
      ["-r 1 -r 2", "repeated-flag"],
    ],
  ],
  [
    "single-dash",
    [
      ["-out_d x -ratio -17.2", { out_dir: "x", ratio: -17.2 }],
      ["-seed -verbose no", { seed: 1, verbose: false }],
      ["-seed 5 -out=-x", { seed: 5, out: "-x" }],
    ],
    [
      ["--retries 3", "flag-syntax"],
      ["-retries=3", "flag-syntax"],
      ["-r 3", "ambiguous-flag"],
      ["-out a -out b", "repeated-flag"],
      ["-out", "missing-value"],
    ],
  ],
])("%s", (syntax, right, wrong) => {
  const table = tableIn(syntax);

  test.each(right)("reads %s", (line, config, rest = []) => {
    expect(parse(table, { argv: words(line) })).toMatchObject({ config, rest, warnings: [] });
  });

  test.each(wrong)("refuses %s", (line, code) => {
    expect(parse(table, { argv: words(line) }).diagnostics.map((each) => each.code)).toEqual([
      code,
    ]);
  });

  test("a positional argument before -- goes to rest", () => {
    const { rest, warnings } = parse(table, { argv: ["a", "b"] });
    expect(rest).toEqual(["a", "b"]);
    expect(warnings.length).toEqual(syntax === "boost" ? 1 : 0);
  });

  test("an empty variable", () => {
    expect(parse(table, { argv: [], env: { MY_VERBOSE: "" } }).config.verbose).toBe(
      syntax === "boost" ? true : undefined,
    );
  });

  test("keep passes unknown arguments through in order", () => {
    const argv = ["--zz=1", "word", "-yy", "2", "--", "--out=x"];
    expect(parse(table, { argv, unknown: "keep" })).toMatchObject({ rest: argv, warnings: [] });
  });

  test.each(["__proto__", "constructor", "toString"])(
    "%s is an ordinary unknown argument",
    (name) => {
      const argv = syntax === "single-dash" ? [`-${name}`, "x"] : [`--${name}=x`];
      expect(
        parse(table, { argv, env: { [name]: "x", [`MY_${name}`]: "x" } }).diagnostics,
      ).toMatchObject([{ code: "unknown-flag" }]);
    },
  );

  test("a secret shows in no message and no origin", () => {
    const dashes = syntax === "single-dash" ? "-" : "--";
    const lines = [
      `${dashes}token hunter2 --bad`,
      "--token=hunter2 --token=hunter2 -r x",
      "--tokne=hunter2",
      "-token=hunter2",
      "--TOKEN hunter2",
      "–token=hunter2",
      '--token="hunter2"',
    ];
    for (const argv of lines.map(words)) {
      const {
        config: _config,
        rest: _rest,
        ...shown
      } = parse(table, { argv, env: { MY_TOKEN: "hunter2", MY_TOKN: "hunter2" } });
      expect(JSON.stringify(shown), argv.join(" ")).not.toContain("hunter2");
    }
  });
});

const names = fc.uniqueArray(fc.stringMatching(/^[abc]{1,5}$/), { minLength: 1, maxLength: 8 });

test("every unambiguous prefix finds its parameter, and every other names its candidates", () => {
  fc.assert(
    fc.property(names, fc.constantFrom(...SYNTAXES), (all, syntax) => {
      const table = tableOf(Object.fromEntries(all.map((name) => [name, { type: "string" }])), {
        syntax,
      });
      for (const prefix of all.flatMap((name) =>
        [...name].map((_, end) => name.slice(0, end + 1)),
      )) {
        const result = parse(table, {
          argv: syntax === "single-dash" ? [`-${prefix}`, "v"] : [`--${prefix}=v`],
        });
        const meant = all.includes(prefix)
          ? [prefix]
          : all.filter((name) => name.startsWith(prefix)).sort();
        if (meant.length === 1) expect(result.config).toEqual({ [meant[0]]: "v" });
        else expect(result.diagnostics[0].candidates).toEqual(meant);
      }
    }),
  );
});

test("a suggested fix parses, and sets the parameter that was meant", () => {
  const settings = fc.constantFrom(
    ["retries", "3"],
    ["reporter", "tap"],
    ["only", "a/b"],
    ["out_dir", "x"],
    ["verbose", "no"],
    ["sizes", "2,3"],
  );
  const slips = [
    (text) => text,
    (text) => text.toUpperCase(),
    (text) => text.replace("_", "-"),
    (text) => text.slice(0, -2) + text.at(-1) + text.at(-2),
  ];
  const valueSlips = [(text) => text, (text) => `"${text}"`, (text) => text.replace("tap", "TAP")];
  const choices = [
    fc.constantFrom(...SYNTAXES),
    settings,
    fc.constantFrom("-", "--", "–"),
    fc.constantFrom(...slips),
    fc.constantFrom("=", " ", "\0", ":"),
    fc.constantFrom(...valueSlips),
  ];
  let fixes = 0;
  fc.assert(
    fc.property(...choices, (syntax, [name, value], dashes, slip, separator, valueSlip) => {
      const table = tableIn(syntax);
      const argv = `${dashes}${slip(name)}${separator}${valueSlip(value)}`.split("\0");
      const [first] = findings(parse(table, { argv }));
      const fix = /^Try: (.*)/.exec(first?.hint ?? "")?.[1];
      if (fix === undefined) return;
      fixes++;
      const again = parse(table, {
        argv: words(fix).map((word) => word.replace(/^'(.*)'$/, "$1")),
      });
      expect(again.origins?.[name].source, `${argv} -> ${fix}`).toBe("argv");
    }),
    { numRuns: runs(2000) },
  );
  expect(fixes).toBeGreaterThan(runs(2000) / 2);
});

test("very many errors and a huge value give a short message", () => {
  const flood = parse(gnu, {
    argv: Array.from({ length: 100_000 }, (_, index) => `--wrong${index}`),
  });
  const huge = parse(gnu, { argv: [`--retries=${"9x".repeat(1e6)}`] });
  expect(flood.diagnostics).toHaveLength(100_000);
  expect(formatDiagnostics([...huge.diagnostics, ...flood.diagnostics]).length).toBeLessThan(8000);
});

test.each([
  ["--no-tls", ["tls.cert", "tls.verify"]],
  ["--no-tl", ["tls.cert", "tls.verify"]],
  ["--db=x", ["db.host"]],
])("%s names a group, and the error lists %j", (arg, candidates) => {
  const table = tableOf({
    tls: { parameters: { cert: { type: "string" }, verify: { type: "boolean" } } },
    db: { parameters: { host: { type: "string" } } },
  });
  expect(parse(table, { argv: [arg] }).diagnostics).toMatchObject([
    { code: "ambiguous-flag", candidates },
  ]);
  expect(parse(table, { argv: ["--no-tls.v"] }).config.tls.verify).toBe(false);
});

test.each([
  ["a, b ,, c d", ["a", "b", "c d"]],
  ["src/*.{js,ts},b", ["src/*.{js,ts}", "b"]],
  ["{a,{b,c}}, {d,e}", ["{a,{b,c}}", "{d,e}"]],
  ["a},{b,c", ["a}", "{b", "c"]],
  ["{a,{b,c},d", ["{a", "{b,c}", "d"]],
])("a separator cuts %j into %j", (text, tag) => {
  const table = tableOf({ tag: { type: "string", separator: "," } });
  expect(parse(table, { argv: [`--tag=${text}`] })).toMatchObject({
    config: { tag },
    warnings: [],
  });
});

test.each([
  [["--pre", "beta"], { pre: "beta" }],
  [["--pre", "--dry", "1.0"], { pre: "rc", dry: true, version: "1.0" }],
  [["--pre", "--", "1.0"], { pre: "rc", version: "1.0" }],
])("in the yargs syntax, an optional value follows its flag: %j", (argv, config) => {
  const rows = {
    pre: { type: "string", implicit: "rc" },
    dry: { type: "boolean" },
    version: { type: "string", positional: true },
  };
  expect(parse(tableOf(rows, { syntax: "yargs" }), { argv }).config).toEqual(config);
});

test.each([
  [["--other", "x"], ["taken-value"]],
  [["--other=1", "x"], []],
  [["x", "--other"], []],
])("with unknown flags kept, %j gives the errors %j", (argv, codes) => {
  const table = tableOf({ file: { type: "string", positional: true } });
  expect(
    (parse(table, { argv, unknown: "keep" }).diagnostics ?? []).map(({ code }) => code),
  ).toEqual(codes);
});

test.each([
  ['"a" or "b"', '"a" or "b"'],
  ["'a' 'b'", "'a' 'b'"],
  ['"a b"', "a b"],
  [`"it's"`, "it's"],
  ["'it's'", "it's"],
  ['"a \\"b\\""', 'a \\"b\\"'],
  ['""a""', '"a"'],
])("the yargs syntax reads %s as %s, and writes it back", (typed, grep) => {
  const table = tableOf({ grep: { type: "string" } }, { syntax: "yargs" });
  const result = parse(table, { argv: ["--grep", typed], env: {} });
  expect(result.config.grep).toBe(grep);
  expect(parse(table, { argv: toArgv(table, result), env: {} }).config.grep).toBe(grep);
});

test("the table's own short flag is not passed through", () => {
  const table = tableOf({ reporter: { type: "string", short: "R" } });
  expect(messagesOf(parse(table, { argv: ["-R=dot"], unknown: "keep" }))).toContain(
    "Try: --reporter=dot",
  );
  expect(parse(table, { argv: ["-x=dot"], unknown: "keep" }).rest).toEqual(["-x=dot"]);
});

describe.each([...SYNTAXES, "yargs"])("without prefixes, in %s", (syntax) => {
  const table = tableOf({ reporter: { type: "string" } }, { syntax, prefixes: false });
  const argv = syntax === "single-dash" ? ["-report", "a"] : ["--report=a"];

  test("a prefix is an unknown flag, and the hint gives the full name", () => {
    expect(parse(table, { argv }).diagnostics).toMatchObject([
      { code: "unknown-flag", candidates: ["reporter"] },
    ]);
  });

  test("a prefix can be passed through", () => {
    expect(parse(table, { argv, unknown: "keep" }).rest).toEqual(argv);
  });
});

test("the version can have a short flag", () => {
  const table = tableOf({}, { version: "1.2", versionShort: "V", prefixes: false });
  expect(parse(table, { argv: ["-V"] }).text).toBe("my 1.2\n");
  const { text } = parse(table, { argv: ["--help"] });
  expect(text).toContain("-V, --version");
  expect(text).not.toContain("cut short");
});

test.each(["gnu", "boost"])("a name may start with a digit in %s", async (syntax) => {
  const table = tableOf(
    { 100: { type: "boolean" }, flat: { type: "boolean", aliases: ["2d"] } },
    { syntax },
  );
  for (const input of [
    { argv: ["--100"] },
    { env: { MY_100: "1" } },
    { ".myrc.yaml": "100: true" },
  ])
    expect((await resolveIn(table, input)).config).toEqual({ 100: true });
  expect(parse(table, { argv: ["--2d"] }).config).toEqual({ flat: true });
});

describe("an argument that may be meant in two ways", () => {
  const rows = {
    dryRun: { type: "boolean", short: "n" },
    map: { type: "enum", values: ["inline", "file"], implicit: "file" },
    pre: { type: "string", implicit: "rc" },
    verbose: { type: "count", short: "v" },
    title: { type: "string" },
    tag: { type: "string", variadic: true },
  };
  const files = { type: "string", positional: true, repeatable: true };
  const commands = { build: { parameters: { files } }, deploy: {} };
  const TABLES = {
    plain: tableOf(rows),
    positional: tableOf({ ...rows, files }),
    commands: tableOf(rows, { commands, defaultCommand: "build" }),
    yargs: tableOf(rows, { syntax: "yargs" }),
    "single-dash": tableOf(rows, { syntax: "single-dash" }),
  };

  test.each([
    ["plain", "--dry-run false", "detached-value", "--dry-run=false"],
    ["plain", "--dry-run off", "detached-value", "--dry-run=no"],
    ["plain", "-vn NO", "detached-value", "--dry-run=NO"],
    ["plain", "--no-dry-run false", "detached-value", "--dry-run=yes"],
    ["plain", "--pre beta", "detached-value", "--pre=beta"],
    ["plain", "-v 2", "detached-value", "--verbose=2"],
    ["positional", "--dry-run 0", "detached-value", "--dry-run=0"],
    ["positional", "--map inline", "detached-value", "--map=inline"],
    ["commands", "--dry-run false deploy", "detached-value", "--dry-run=false"],
    ["commands", "deploy --pre beta", "detached-value", "--pre=beta"],
    ["yargs", "--dry-run no", "detached-value", "--dry-run=no"],
    ["plain", "—dry-run", "false-dash", "--dry-run"],
    ["plain", "— a", "false-dash", "after --"],
    ["plain", "--title –dry-run", "false-dash", "--dry-run"],
    ["positional", "–title a", "false-dash", "--title=a"],
    ["commands", "--tag a –n", "false-dash", "--dry-run"],
    ["single-dash", "–title a", "false-dash", "-title a"],
    ["commands", "--tag a deploy", "taken-value", "before --tag"],
    ["commands", "--tag=a b deploy", "taken-value", "before --tag"],
    ["commands", "depoy", "unknown-command", "deploy"],
    ["commands", "help deploy", "unknown-command", "deploy --help"],
  ])("in a %s table, `%s` is the error %s", (name, line, code, fix) => {
    expect(parse(TABLES[name], { argv: words(line) }).diagnostics).toMatchObject([
      { code, hint: expect.stringContaining(fix) },
    ]);
  });

  test.each([
    ["plain", "--dry-run a", { dryRun: true }, ["a"]],
    ["plain", "--dry-run -- false –n", { dryRun: true }, ["false", "–n"]],
    ["plain", "--title —quoted", { title: "—quoted" }, []],
    ["positional", "--pre beta", { pre: "rc", files: ["beta"] }, []],
    ["commands", "--pre deploy", { pre: "rc" }, []],
    ["commands", "--tag deploy", { tag: ["deploy"] }, []],
    ["commands", "build --tag a deploy", { tag: ["a", "deploy"] }, []],
    ["yargs", "--dry-run false", { dryRun: false }, []],
    ["single-dash", "-dryRun no a", { dryRun: false }, ["a"]],
  ])("in a %s table, `%s` has one meaning", (name, line, config, rest) => {
    expect(parse(TABLES[name], { argv: words(line) })).toMatchObject({
      config,
      rest,
      warnings: [],
    });
  });
});

test.each([undefined, "camel"])(
  "with flagCase %s, a prefix of any spelling of two flags is ambiguous",
  (flagCase) => {
    const table = tableOf(
      { "log-format": { type: "string" }, logFile: { type: "string" } },
      { flagCase },
    );
    expect(parse(table, { argv: ["--log-f=a"] }).diagnostics).toMatchObject([
      { code: "ambiguous-flag", candidates: ["log-format", "logFile"] },
    ]);
  },
);

test("a name with two mistakes gets a suggestion", () => {
  expect(parse(gnu, { argv: ["--retrys=2"] }).diagnostics[0].candidates).toEqual(["retries"]);
});
