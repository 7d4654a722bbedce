import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { awkwardText } from "../support/arbitraries.js";
import { folder } from "../support/folders.js";
import { command, run } from "../support/processes.js";
import { thinned } from "../support/runs.js";
import { gnu, parameters, SYNTAXES } from "../support/tables.js";

const filters = fc.array(
  awkwardText.map((text) => `a${text.replaceAll(":", "")}`),
  { maxLength: 2 },
);
const configs = fc.record(
  {
    out: awkwardText,
    token: awkwardText,
    only: filters,
    color: fc.boolean(),
    seed: fc.integer(),
    ratio: fc.double({ min: -9, max: 9, noNaN: true }),
    sizes: fc.constant([2, 300]),
  },
  { requiredKeys: ["out"] },
);

// One table holds the parameters of many configs, so that a few processes print them all.
const ENTRIES = fc
  .sample(configs)
  .flatMap((config, index) =>
    Object.entries(config).map(([key, value]) => ({ key, name: `${key}_${index}`, value })),
  );
const CONFIG = Object.fromEntries(ENTRIES.map(({ name, value }) => [name, value]));
const ROWS = Object.fromEntries(
  ENTRIES.map(({ key, name }) => [
    name,
    { ...parameters[key], short: undefined, aliases: undefined, env: undefined },
  ]),
);
const VARIABLES = ENTRIES.map(({ name }) => `MY_${name.toUpperCase()}`);

describe.each(thinned(SYNTAXES))(
  "in the %s syntax, printed settings parse back to the same config",
  (syntax) => {
    const table = { name: "my", envPrefix: "MY_", syntax, parameters: ROWS };
    const sh = (input, cwd) => run("sh", [], { cwd, input }).stdout.split("\0").slice(0, -1);
    const READERS = {
      async env(text, cwd) {
        writeFileSync(join(cwd, "printed.env"), text);
        return JSON.parse(
          (await command(["--table", "t.json", "--env-file", "printed.env"], { cwd })).stdout,
        );
      },
      shell(text, cwd) {
        const words = VARIABLES.map((name) => `"$${name}"`).join(" ");
        const values = sh(`${text}\nprintf '%s\\0' ${words}`, cwd);
        const env = Object.fromEntries(
          VARIABLES.map((name, at) => [name, values[at] || undefined]),
        );
        return parse(table, { argv: [], env }).config;
      },
      argv: (text, cwd) => parse(table, { argv: sh(`printf '%s\\0' ${text}`, cwd) }).config,
    };

    test.each(Object.keys(READERS))("from --print %s", async (form) => {
      const cwd = folder({ "t.json": JSON.stringify(table), "c.json": JSON.stringify(CONFIG) });
      const print = async (as) =>
        (await command(["--table", "t.json", "--config-file", "c.json", "--print", as], { cwd }))
          .stdout;
      const text = await print(form);
      expect(text).not.toContain("\x1b");
      expect(await READERS[form](text, cwd)).toEqual(JSON.parse(await print("json")));
    });
  },
);

test("only what was set is printed, in its main spelling and with omitted fields omitted", async () => {
  const argv = [
    "--auto_debug",
    "--random=0x10",
    "--no_color",
    "--logger=CLF:JUNIT,success",
    "-o",
    "XML",
    "--print",
    "shell",
  ];
  expect((await command(argv)).stdout).toBe(
    [
      "RANDOM=16",
      "LOGGER=HRF:JUNIT,all",
      "COLOR_OUTPUT=no",
      "OUTPUT_FORMAT=XML",
      "AUTO_START_DBG=yes",
    ]
      .map((line) => `export BOOST_TEST_${line}\n`)
      .join(""),
  );
});

test("an empty variable is written as the value that it means", () => {
  const result = parse(boostTest, { argv: [], env: { BOOST_TEST_RANDOM: "" } });
  expect(toEnv(boostTest, result)).toEqual({ BOOST_TEST_RANDOM: "1" });
});

test("a value that a real binary would read as a separator is a separate argument", () => {
  const argv = toArgv(boostTest, parse(boostTest, { argv: ["--log_sink=:x"] }));
  expect({ argv, warnings: parse(boostTest, { argv }).warnings }).toEqual({
    argv: ["--log_sink=", ":x"],
    warnings: [],
  });
});

test("the library gives the same forms, with the rest after --", () => {
  const result = parse(boostTest, { argv: ["-l", "success", "-t", "a", "-t", "b", "--", "x"] });
  expect(toArgv(boostTest, result)).toEqual(["--run_test=a:b", "--log_level=all", "--", "x"]);
  expect(toEnv(boostTest, result)).toEqual({
    BOOST_TEST_RUN_FILTERS: "a:b",
    BOOST_TEST_LOG_LEVEL: "all",
  });
});

test.each([
  [["--out="], "cannot be written"],
  [["--out=\0"], "NUL"],
])("%j is an error as variables, instead of being lost", (argv, text) => {
  expect(() => toEnv(gnu, parse(gnu, { argv }))).toThrow(
    expect.objectContaining({ code: "inexpressible", message: expect.stringContaining(text) }),
  );
});
