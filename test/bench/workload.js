// What every contender reads, and what the peers need that they do not bring: Boost.Test's parameters
// and its two grammars. A start-up run loads this before its clock starts.

export const ARGV = [
  "--run_test=io/read*,write:math:!@slow",
  "--logger=HRF,all:JUNIT,,report.xml",
  "--report_level=detailed",
  "--report_sink=report.txt",
  "--random=7",
  "--show_progress",
  "--build_info",
  "--detect_memory_leaks=0",
];
export const ENV = { BOOST_TEST_COLOR_OUTPUT: "no", BOOST_TEST_REPORT_FORMAT: "XML" };
export const FILES = {
  ".env": "DATABASE_URL=postgres://localhost/test\nBOOST_TEST_RESULT_CODE=no\n",
  "boost-test.config.json": '{\n  "save_pattern": true,\n  "report_level": "short"\n}\n',
};

export const EXTENDING_FILES = {
  ...FILES,
  "boost-test.config.json": '{\n  "extends": "./base.json",\n  "report_level": "short"\n}\n',
  "base.json": '{\n  "save_pattern": true\n}\n',
};

const LEVELS =
  "all test_suite message warning error cpp_exception system_error fatal_error nothing".split(" ");
const flag = (fallback, short) => ({ kind: "boolean", fallback, short });
const choice = (values, fallback, short) => ({ kind: "enum", values, fallback, short });

export const ROWS = Object.entries({
  auto_start_dbg: flag(false, "d"),
  build_info: flag(false, "i"),
  catch_system_errors: flag(true, "s"),
  color_output: flag(true, "x"),
  detect_fp_exceptions: flag(false),
  detect_memory_leaks: { kind: "number", fallback: 1, variable: "BOOST_TEST_DETECT_MEMORY_LEAK" },
  list_content: choice(["HRF", "DOT"]),
  list_labels: flag(false),
  log_format: choice(["HRF", "XML", "JUNIT"], "HRF", "f"),
  log_level: choice(LEVELS, "error", "l"),
  log_sink: { kind: "string", short: "k" },
  logger: { kind: "list", read: readLoggers, fallback: [] },
  output_format: choice(["HRF", "XML"], undefined, "o"),
  random: { kind: "number", fallback: 0 },
  report_format: choice(["HRF", "XML"], "HRF", "m"),
  report_level: choice(["confirm", "short", "detailed", "no"], "confirm", "r"),
  report_memory_leaks_to: { kind: "string" },
  report_sink: { kind: "string", fallback: "stderr", short: "e" },
  result_code: flag(true, "c"),
  run_test: {
    kind: "list",
    read: readFilters,
    fallback: [],
    short: "t",
    variable: "BOOST_TEST_RUN_FILTERS",
  },
  save_pattern: flag(false),
  show_progress: flag(false, "p"),
  use_alt_stack: flag(true),
  wait_for_debugger: flag(false, "w"),
}).map(([name, row]) => ({
  name,
  flag: `--${name}`,
  variable: `BOOST_TEST_${name.toUpperCase()}`,
  ...row,
}));

function readFilters(text) {
  return text.split(":").map((each) => {
    const action = each[0] === "!" ? "disable" : each[0] === "+" ? "enable" : "select";
    const body = action === "select" ? each : each.slice(1);
    if (body[0] === "@") return { action, label: body.slice(1) };
    return { action, path: body.split("/").map((level) => level.split(",")) };
  });
}

function readLoggers(text) {
  return text.split(":").map((each) => {
    const [format, level, sink] = each.split(",");
    return {
      format,
      level: level || (format === "JUNIT" ? "all" : "error"),
      sink: sink || "stdout",
    };
  });
}

export function readValue(row, text) {
  if (row.kind === "boolean")
    return text === true || text === "yes" || text === "true" || text === "1";
  if (row.kind === "number") return Number(text);
  if (row.kind === "enum" && !row.values.includes(text)) throw new Error(`bad ${row.name}`);
  return row.kind === "list" ? row.read(text) : text;
}

/** Adds variables, defaults and value checks to the flags from a parser that has none of them. */
export function configOf(values, env) {
  const config = {};
  for (const row of ROWS) {
    const given = values[row.name];
    const text = (Array.isArray(given) ? given.join(":") : given) ?? env[row.variable];
    config[row.name] = text === undefined ? row.fallback : readValue(row, text);
  }
  return config;
}
