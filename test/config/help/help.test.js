import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { testToolBox } from "runparams/ttb";
import { expect, test } from "vitest";
import { gnu, resolveIn, tableIn, tableOf } from "../../support/tables.js";

const help = (table, argv, options) => parse(table, { argv, ...options }).text;

test("the summary lists every parameter under its group", () => {
  const text = help(boostTest, ["--help"], { program: "tests" });
  for (const name of Object.keys(boostTest.parameters)) expect(text).toContain(name);
  expect(text).toMatch(/Usage: tests [\s\S]*\nSelection:\n[\s\S]*\nLog:\n/);
});

test.each([30, 60, 80, 140])("help fits %i columns", (columns) => {
  const texts = [["--help"], ["-?"], ["--help=logger"]].map((argv) =>
    help(boostTest, argv, { columns }),
  );
  expect(
    texts
      .join("")
      .split("\n")
      .filter((line) => line.length > columns),
  ).toEqual([]);
});

test("help for one parameter shows its details and no others", () => {
  const text = help(boostTest, ["--help=auto"]);
  for (const part of [
    "debugger",
    "yes or no",
    "Default:",
    "--auto_start_dbg, --auto_debug, -d",
    "BOOST_TEST_AUTO_START_DBG",
    "Example:",
  ])
    expect(text).toContain(part);
  expect(text).not.toContain("log_level");
});

test.each([[boostTest], [testToolBox], [gnu]])("each example of $name parses", (table) => {
  for (const name of Object.keys(table.parameters)) {
    const flags = table.syntax === "single-dash" ? ["-help", name] : [`--help=${name}`];
    const example = /Example: +(.*)/.exec(help(table, flags, { columns: 200 }))?.[1];
    if (example === undefined) continue;
    expect(
      parse(table, { argv: example.replaceAll("'", "").split(" ") }).warnings,
      example,
    ).toEqual([]);
  }
});

test("each syntax has its own flags for help and the version", () => {
  expect(help(gnu, ["-h"])).toContain("--out-dir=FILE");
  expect(help(testToolBox, ["-help"])).toContain("-outputLevel VALUE");
  expect(help(testToolBox, ["-?"])).toMatch(/^Usage: ttb \[-/);
  expect(help(tableIn("gnu", { version: "1.2" }), ["--version"])).toBe("my 1.2\n");
  expect(parse(gnu, { argv: ["--version"] }).status).toBe("error");
});

test("help works without required parameters, and hides a secret's default", () => {
  const table = tableOf({
    host: { type: "string", required: true },
    key: { type: "string", secret: true, default: "hunter2" },
  });
  expect(help(table, ["--help"]) + help(table, ["--help=key"])).toMatch(
    /^(?![\s\S]*hunter2)[\s\S]*required/,
  );
});

test("on a shared command line, help for another table's parameter is passed through", () => {
  expect(parse(gnu, { argv: ["--help=random"], unknown: "keep" }).rest).toEqual(["--help=random"]);
});

test("Boost.Test's table rejects -h, and names --help", () => {
  expect(parse(boostTest, { argv: ["-h"], env: {} }).diagnostics).toMatchObject([
    { code: "unknown-flag", hint: "Use --help for help." },
  ]);
});

test("help shows a separator, a command's arguments, required settings without a flag, and -x once", () => {
  const rows = {
    tag: { type: "string", separator: "," },
    x: { type: "long", short: "x" },
    token: { type: "string", required: true, sources: ["env"] },
  };
  const commands = {
    make: { parameters: { name: { type: "string", positional: true, required: true } } },
  };
  const text = help(tableOf(rows, { commands }), ["--help"]);
  expect(text).toMatch(/\n {2}make NAME\n/);
  expect(text).toMatch(/--tag.*separated by ","/);
  expect(text).toMatch(/\n {2}-x \w+\n/);
  expect(text).toMatch(/Settings without a flag:\n {2}MY_TOKEN +\(required\)/);
});

test("a subcommand without its parent is suggested with it", () => {
  const table = tableOf({}, { commands: { db: { commands: { migrate: {} } }, serve: {} } });
  expect(parse(table, { argv: ["migrate"] }).diagnostics[0].hint).toBe("Try: db migrate");
});

test("help names only the sources that are read", async () => {
  const argv = ["--help"];
  expect(parse(gnu, { argv }).text).not.toMatch(/\.env|config file/);
  const withoutEnvFile = tableOf({ a: { type: "string" } }, { files: { env: [] } });
  expect((await resolveIn(withoutEnvFile, { argv })).text).toMatch(
    /are\s+also\s+read\.\s+Settings/,
  );
});

test("the summary shows aliases, and which arguments of a command are optional", () => {
  const table = tableOf(
    { outDir: { type: "path", aliases: ["dest", "out_dir", "buildDir"], help: "Where files go" } },
    {
      commands: {
        up: {
          parameters: {
            from: { type: "string", positional: true, required: true },
            name: { type: "string", positional: true },
          },
        },
      },
    },
  );
  expect(help(table, ["--help"])).toMatch(
    /up FROM \[NAME]\n.*Where files go \(also --dest or --build-dir\)/s,
  );
});
