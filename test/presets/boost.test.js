import { defineTable, formatDiagnostics, parse } from "runparams";
import { boostTest } from "runparams/boost";
import { describe, expect, test } from "vitest";
import { DEFAULTS, observable, recordings } from "../support/recordings.js";
import { findings, resolveIn } from "../support/tables.js";

const read = (argv, env) => parse(boostTest, { argv, env, program: "probe" });

test("every recorded command line gets Boost.Test's answer", () => {
  const cases = recordings("parse.jsonl");
  expect(cases).toHaveLength(1272);
  for (const { argv, env, status, config, rest = [], candidates } of cases) {
    const result = read(argv, env);
    const input = JSON.stringify({ argv, env });
    expect(result.status, input).toBe(status);
    if (status === "ok") {
      expect(observable(result.config), input).toEqual({ ...DEFAULTS, ...config });
      expect(result.rest, input).toEqual(rest);
    }
    if (candidates) expect(result.diagnostics[0].candidates, input).toEqual(candidates);
  }
});

test("the table passes the validation that is skipped at run time", () => {
  expect(Object.keys(defineTable({ ...boostTest }).parameters)).toHaveLength(24);
  expect(() => defineTable({ ...boostTest, exitCode: 0 })).toThrow("exitCode");
});

test("an extended table keeps the rules", () => {
  const table = defineTable({
    ...boostTest,
    parameters: { ...boostTest.parameters, fail_fast: { type: "boolean" } },
  });
  const { config } = parse(table, { argv: ["--fail", "-l", "all"] });
  expect(config).toMatchObject({
    fail_fast: true,
    logger: [{ format: "HRF", level: "all", sink: "stdout" }],
  });
});

describe("one mistake gives one message, with the fix", () => {
  const level = [
    ["--log_level", "all"],
    ["-l=all"],
    ["-lall"],
    ["-log_level=all"],
    ["--log-level=all"],
    ["--LOG_LEVEL=all"],
    ["--log_levle=all"],
    ["--log_level=ALL"],
    ["--log_level all"],
    ['--log_level="all"'],
  ];
  test.each([
    ...level.map((argv) => [argv, "error", "Try: --log_level=all"]),
    [["--log=all"], "error", "--log_format, --log_level, --log_sink or --logger"],
    [["–log_level=all"], "ok", /en dash[\s\S]*Try: --log_level=all/],
    [["--port=80"], "error", "-- --port=80"],
    [["--random", "5"], "ok", "Try: --random=5"],
    [["--show_progress", "no"], "ok", "Try: --show_progress=no"],
    [["--run_test=s1/c1, s2/c2"], "ok", "--run_test=s1/c1:s2/c2"],
    [["--run_test=s1/c1,s2/c2"], "ok", "--run_test=s1/c1:s2/c2"],
    [["--run_test=@a,@b"], "ok", "--run_test=@a:@b"],
    [["--run_test=a,!b"], "ok", "a:!b"],
    [["--run_test=**/add"], "ok", '"**" matches nothing'],
    [["--run_test=s/f<std::pair<a, b>>:t"], "ok", "--run_test=s/f<std__pair<a_ b>>:t"],
    [["--run_test=f<1,2>"], "ok", "--run_test=f<1_2>"],
    [["--run_test=a*b"], "ok", "wildcard only at the start or the end"],
    [['--run_test="a":"b"'], "ok", /cmd.exe[\s\S]*--run_test=a:b/],
    [["--logger=JUNIT,out.xml"], "error", "--logger=JUNIT,,out.xml"],
    [["--logger=HRF", "--log_level=all"], "ok", /"all" is ignored[\s\S]*--logger=HRF,all/],
    [["--logger=HRF,all:HRF,nothing"], "ok", 'replaces "HRF,all'],
    [["--logger=HRF,all,a,b"], "ok", '"b" is ignored'],
    [["--logger=HRF,,a:XML,,a"], "ok", "would overwrite each other"],
    [["-o", "XML", "-f", "JUNIT"], "ok", "JUNIT is ignored"],
    [["--color-output=no"], "error", "--color_output=no"],
    [["--log_sink=", "--random"], "error", "missing value"],
    [["--random=-1"], "error", "less than the minimum"],
    [["--run_test=@"], "error", "no path and no label"],
    [["--break_exec_path=x"], "error", "unknown flag"],
    [["--help=randm"], "error", "--help=random"],
  ])("%j", (argv, status, text) => {
    const result = read(argv);
    expect(result.status).toEqual(status);
    expect(findings(result)).toHaveLength(1);
    expect(formatDiagnostics(findings(result))).toMatch(text);
  });

  test.each([
    [{ BOOST_TEST_RUN_TEST: "x" }, "ok", "BOOST_TEST_RUN_FILTERS=x"],
    [{ BOOST_TEST_LOGLEVEL: "all" }, "ok", "BOOST_TEST_LOG_LEVEL=all"],
    [{ BOOST_TEST_LOG_LEVEL: "all " }, "error", "trailing space"],
    [{ BOOST_TEST_LOG_SINK: "a.log " }, "ok", "trailing space"],
    [{ BOOST_TEST_LOG_LEVEL: "" }, "error", "empty"],
  ])("%j", (env, status, text) => {
    const result = read([], env);
    expect(result.status).toEqual(status);
    expect(findings(result)).toHaveLength(1);
    expect(formatDiagnostics(findings(result))).toMatch(text);
  });
});

test("all mistakes come at once, in the order typed", () => {
  const { diagnostics } = read(["--random=x", "--log=all", "-r", "long"], {
    BOOST_TEST_COLOR_OUTPUT: "blue",
  });
  expect(diagnostics.map(({ code, origin }) => [code, origin.index ?? origin.variable])).toEqual([
    ["invalid-value", 0],
    ["ambiguous-flag", 1],
    ["invalid-value", 2],
    ["invalid-value", "BOOST_TEST_COLOR_OUTPUT"],
  ]);
});

test.each([
  [
    [
      "--run_test=a,b/c,d*:!@slow:+*x",
      "-t@db",
      "--logger=HRF:JUNIT,,C:\\ci\\r.xml",
      "--",
      "x",
      "--y",
    ],
  ],
  [["--run_test=f<int>,g<1_ 2>/x:h<*"]],
  [["--auto_debug", "--random=0x10", "-p", "--", "x"]],
  [["--log_sink=:odd", "-e./r.txt", "-o", "XML"]],
])("a valid command line gets no warning: %j", (argv) => {
  expect(read(argv, { BOOST_TEST_DYN_LINK: "1", BOOST_TEST_MODULE: "m" }).warnings).toEqual([]);
});

test.each([
  [["--help", "--run_test=!"], { BOOST_TEST_LOGGER: "x" }, "help"],
  [["--help", "--random=x"], {}, "error"],
  [["--help"], { BOOST_TEST_RANDOM: "x" }, "error"],
  [["--log_sink=", "-"], {}, "ok"],
])("%j with %j gives %s, as in Boost.Test", (argv, env, status) => {
  expect(read(argv, env).status).toBe(status);
});

test("a derived value names the parameter that it came from", () => {
  const { origins } = read(["-m", "HRF"], { BOOST_TEST_OUTPUT_FORMAT: "XML" });
  expect(origins.report_format).toMatchObject({
    source: "env",
    via: "output_format",
    overrode: [{ source: "argv", text: "HRF" }],
  });
});

test("JUNIT's default sink is made from the program's name", () => {
  expect(
    parse(boostTest, { argv: ["--logger=JUNIT"], program: 'a b/c:"$&' }).config.logger[0].sink,
  ).toBe("a_b_c__$&.xml");
});

describe("the logger of a config file", () => {
  const loggersWith = async (logger, argv, env = {}) => {
    const result = await resolveIn(boostTest, {
      argv,
      env,
      ".boost-testrc.yaml": `logger: ${logger}`,
    });
    expect(findings(result)).toEqual([]);
    return result.config.logger.map((each) => Object.values(each).join()).join(":");
  };

  test.each([
    ["HRF,error:JUNIT,error,r.xml", ["--log_level=all"], "HRF,all,stdout:JUNIT,error,r.xml"],
    ["XML,error,stderr", ["-l", "all"], "XML,all,stderr"],
    ["JUNIT,error,r.xml", ["-l", "all"], "HRF,all,stdout:JUNIT,error,r.xml"],
    ["HRF,warning", ["-f", "XML", "-k", "a.log"], "XML,warning,a.log"],
  ])("%s with %j is %s", async (logger, argv, expected) => {
    expect(await loggersWith(logger, argv)).toBe(expected);
  });

  test("takes its level from a variable too", async () => {
    expect(await loggersWith("HRF", [], { BOOST_TEST_LOG_LEVEL: "all" })).toBe("HRF,all,stdout");
  });
});
