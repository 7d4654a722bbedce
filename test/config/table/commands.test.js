import { formatDiagnostics, parse, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { table as latte } from "../../../fixtures/tools/runner.js";
import { folder } from "../../support/folders.js";
import { command } from "../../support/processes.js";
import { findings, SYNTAXES, tableOf } from "../../support/tables.js";

const read = (line, table = latte, options = {}) =>
  parse(table, { argv: line.split(" ").filter(Boolean), ...options });
const said = (...args) => formatDiagnostics(findings(read(...args)));

const COMMANDS = {
  copy: {
    parameters: {
      from: { type: "string", positional: true },
      to: { type: "string", positional: true },
      deep: { type: "boolean" },
    },
  },
  exec: { passthrough: "after-dashes", parameters: { name: { type: "string", positional: true } } },
};
const strict = tableOf({ tag: { type: "string" } }, { commands: COMMANDS });

test.each([
  ["", latte, { command: "run", config: { spec: ["test"], timeout: 2000, verbose: 0 } }],
  ["-v run -v run", latte, { command: "run", config: { spec: ["run"], verbose: 2 } }],
  ["-g init a", latte, { command: "run", config: { grep: "init", spec: ["a"] } }],
  ["-t 1m run", latte, { command: "run", config: { timeout: 60_000 } }],
  ["-- init", latte, { command: "run", config: { spec: ["init"] }, rest: [] }],
  [
    "--no-color new x --force tdd",
    latte,
    { command: "init", config: { color: false, folder: "x", style: "tdd" } },
  ],
  [
    "cache -v clear --older-than 1d",
    latte,
    { command: "cache clear", config: { verbose: 1, olderThan: 86_400_000 } },
  ],
  [
    "--tag copy copy -5 -- --deep",
    strict,
    { config: { tag: "copy", from: "-5", to: "--deep" }, rest: [] },
  ],
  ["exec -- a b", strict, { command: "exec", rest: ["a", "b"] }],
])("%j is read", (line, table, result) => {
  expect(read(line, table)).toMatchObject({ ...result, warnings: [] });
});

test("a config contains only the parameters of its own command", () => {
  expect(read("cache show").config).toEqual({ verbose: 0, color: true });
});

test.each([
  ["", strict, "missing-command", /my requires a command\n {2}Expected copy or exec/],
  ["cache", latte, "missing-command", /latte cache requires a command\n {2}Expected clear or show/],
  ["cpoy a", strict, "unknown-command", /unknown command "cpoy"\n.*\n.*\n {2}Try: copy/],
  ["cache cl", latte, "unknown-command", /unknown command "cl" for cache[\s\S]*Try: clear/],

  ["inti", latte, "unknown-command", /error: "inti"[\s\S]*Did you mean init/],
  ["init x --timeout 5", latte, "unknown-flag", /--timeout is a flag of run, not of init/],
  ["--deep copy", strict, "unknown-flag", /--deep is a flag of copy\n[\s\S]*Put it after copy/],
  ["--force init x", latte, "unknown-flag", /Put it after init/],
  ["copy --from=a", strict, "unknown-flag", /unknown flag --from/],
  [
    "init",
    latte,
    "required",
    /missing required argument FOLDER\n {2}Set it as a positional argument/,
  ],
  ["init x xdd", latte, "invalid-value", /STYLE: "xdd" is not one of bdd or tdd/],
  ["copy a b c d", strict, "surplus-word", /unexpected argument "c": copy takes only FROM and TO/],
  ["copy a -- b c", strict, "surplus-word", /unexpected argument "c"/],
  ["cache show x", latte, "surplus-word", /cache show takes no arguments/],
  ["exec a b", strict, "surplus-word", /put it after --/],
  [
    "-t 5x",
    latte,
    "invalid-value",
    /"5x" is not a duration[\s\S]*units ms, s, m, h or d, for example --timeout=1.5s/,
  ],
  ["-t 5min", latte, "invalid-value", /units ms, s, m/],
  [
    "-O depth",
    latte,
    "invalid-value",
    /"depth" has no "="[\s\S]*for example --reporter-option=key=value/,
  ],
  ["-vO=a=b", latte, "flag-syntax", /cannot be followed by "="[\s\S]*space after -vO/],
  ["-vX", latte, "unknown-flag", /unknown flag -X in -vX/],
  ["-C", latte, "unknown-flag", /unknown flag -C\n.*\n.*\n {2}Use --help to list the flags.\n$/],
  ["-G", latte, "unknown-flag", /unknown flag -G/],
  ["--nope", latte, "unknown-flag", /\n {2}Use --help to list the flags.\n$/],
  ["--debug-hook", latte, "unknown-flag", /^(?![\s\S]*hooks)/],
  ["--compilers x", latte, "deprecated", /warning: --compilers: deprecated: use --require/],
  ["-g a -f b", latte, "conflict", /--grep: cannot be used with --fgrep/],
  ["-i", latte, "requires", /--invert: requires --grep, which is not set/],
])("%j gets one message", (line, table, code, message) => {
  expect(findings(read(line, table)).map((each) => each.code)).toEqual([code]);
  expect(said(line, table)).toMatch(message);
});

test.each(SYNTAXES)("commands and positional arguments work in the %s syntax", (syntax) => {
  const table = tableOf({ loud: { type: "count" } }, { syntax, commands: COMMANDS });
  const flag = syntax === "single-dash" ? "-loud" : "--loud";
  expect(read(`${flag} copy ${flag} /.a b`, table)).toMatchObject({
    command: "copy",
    config: { loud: 2, from: "/.a", to: "b" },
    warnings: [],
  });
});

test("the table's rules run before the command's, and use dotted names for groups", () => {
  const parameters = { db: { parameters: { port: { type: "long" } } } };
  const table = tableOf(
    { local: { type: "boolean" }, ...parameters },
    {
      rules: ({ local }, { set }) => local && set("db.port", 1, "local"),
      commands: { up: { rules: ({ db }, { fail }) => db.port === 1 && fail("db.port", "taken") } },
    },
  );
  expect(read("up --local", table).diagnostics).toMatchObject([
    { parameter: "db.port", origin: { via: "local" } },
  ]);
});

test("variables and keys of other commands are ignored, but an unknown key is not", async () => {
  const from = (text) =>
    resolve(latte, {
      argv: ["cache", "show"],
      env: { LATTE_JOBS: "0" },
      cwd: folder({ ".latterc": text }),
    });
  expect(await from("timeout: never\ncoverage: { provider: 1 }")).toMatchObject({ warnings: [] });
  expect((await from("coverage: { provder: v8 }")).diagnostics).toMatchObject([
    { code: "unknown-key", candidates: ["coverage.provider"] },
  ]);
});

describe("help", () => {
  test("the table's help lists its commands", () => {
    expect(read("--help").text).toMatch(
      /Usage: latte \[FLAGS\] \[SPEC...\]\n {3}or: latte COMMAND \[FLAGS\]\n\nCommands:\n {2}run \[SPEC...\] +Run the tests \(default\)\n {2}init, new FOLDER \[STYLE\] +Write/,
    );
  });

  test("a command's help shows its arguments, placeholders and notes", () => {
    const { text } = read("run --help");
    for (const part of [
      "Usage: latte run [FLAGS] [SPEC...]",
      "--require=MODULE...",
      "--verbose...",
      "--[no-]color",
      "-i, --invert",
      "--no-timeout: 0",
      "--coverage.out-dir=PATH",
      "deprecated",
    ]) {
      expect(text).toContain(part);
    }
    expect(text).not.toMatch(/hooks|force/i);
    expect(read("init -h").text).toContain("Usage: latte init [FLAGS] FOLDER [STYLE]\n");
  });

  test.each([
    ["init", "Usage: latte init"],
    ["clear", "Usage: latte cache clear"],
    ["coverage", "How coverage is measured"],
    ["older", "LATTE_OLDER_THAN"],
    ["folder", "Argument:"],
  ])("--help=%s finds it", (name, part) => {
    expect(read(`--help=${name}`).text).toContain(part);
  });
});

describe("a table file", () => {
  const table = {
    name: "t",
    envPrefix: "T_",
    commands: {
      up: {
        parameters: {
          host: { type: "string", positional: true },
          db: { parameters: { key: { type: "string", secret: true }, wait: { type: "duration" } } },
        },
      },
    },
  };
  const run = (line, data = table) =>
    command(["--table=t.json", ...line.split(" ")], {
      cwd: folder({ "t.json": JSON.stringify(data) }),
    });

  test.each([
    ["up h --db.wait=1s", /"db": \{\n +"wait": 1000/],
    ["up h --db.wait=1s --print argv", /^up h --db.wait=1000\n$/],
    ["up h --db.wait=1s --print env", /^T_HOST=h\nT_DB_WAIT=1000\n$/],
    [
      "explain up --db.key=hunter2",
      /^command: up\n[\s\S]*db.key +\*\*\* +argument --db.key=\*\*\*/,
    ],
    ["explain up --db.key=hunter2 --print json", /^(?![\s\S]*hunter2)[\s\S]*"command": "up"/],
    ["up --help", /^Usage: t up \[FLAGS\] \[HOST\]/],
    ["docs", /## t up[\s\S]*### `up db.wait`/],
  ])("%s", async (line, stdout) => {
    expect(await run(line)).toEqual({ code: 0, stdout: expect.stringMatching(stdout), stderr: "" });
  });

  test("the program of exec does not fill a positional parameter", async () => {
    expect((await run("exec up -- /bin/sh -c exit$T_HOST")).code).toBe(0);
  });

  test("an invalid command is reported with its location", async () => {
    const wrong = {
      name: "t",
      commands: { up: { parameters: { a: { type: "string", conflicts: ["b"] } } } },
    };
    expect((await run("up", wrong)).stderr).toMatch(
      /t.json:1: commands.up.parameters.a.conflicts refers to the unknown parameter "b"/,
    );
  });
});
