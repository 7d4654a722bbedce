// Boost.Test's runtime parameters. Where its manual and its program differ, this follows the program.

import { quoteForUser } from "../config/diagnostics/shell.js";
import { clip, quoted } from "../config/diagnostics/text.js";
import type { ConfigOf } from "../config/table/infer.js";
import type { ParameterMap, RuleContext, Table } from "../config/table/table.js";
import { trusted } from "../config/table/validate.js";
import { formatLogger, isStream, type Logger } from "../config/values/loggers.js";
import { RUN_KEYS } from "./run-keys.js";

const LEVELS = [
  "all",
  "test_suite",
  "message",
  "warning",
  "error",
  "cpp_exception",
  "system_error",
  "fatal_error",
  "nothing",
] as const;
const LEVEL_SYNONYMS = { success: "all", unit_scope: "test_suite" } as const;
const FORMAT_SYNONYMS = { CLF: "HRF" } as const;

const parameters = {
  run_test: {
    type: "filters",
    short: "t",
    env: "BOOST_TEST_RUN_FILTERS",
    group: "Selection",
    help: "Select the tests to run",
    details:
      'A plain filter runs only the tests that it matches, even disabled ones. "+" adds tests to the default set, and "!" excludes tests. A name may start or end with "*", and a comma separates several names at one level.',
  },
  random: {
    type: "unsigned",
    default: 0,
    implicit: 1,
    group: "Selection",
    help: "Shuffle the tests",
    details:
      "0 keeps the declared order, and 1 takes a seed from the clock. Any greater number is used as the seed, which makes the order repeatable.",
    example: "7",
  },
  list_content: {
    type: "enum",
    values: ["HRF", "DOT"],
    implicit: "HRF",
    group: "Selection",
    help: "List the tests without running them",
    details:
      'HRF is indented text, with "*" after each enabled suite or test case. DOT is a graph for Graphviz.',
    example: "DOT",
  },
  list_labels: {
    type: "boolean",
    default: false,
    group: "Selection",
    help: "List the labels without running the tests",
  },
  log_level: {
    type: "enum",
    short: "l",
    values: LEVELS,
    synonyms: LEVEL_SYNONYMS,
    default: "error",
    group: "Log",
    help: "Log verbosity",
    details: "Each level includes the levels listed after it.",
  },
  log_format: {
    type: "enum",
    short: "f",
    values: ["HRF", "XML", "JUNIT"],
    synonyms: FORMAT_SYNONYMS,
    default: "HRF",
    group: "Log",
    help: "Log format",
    details:
      "HRF is human-readable text, XML is Boost.Test's own format, and JUNIT is for CI servers.",
    example: "JUNIT",
  },
  log_sink: {
    type: "string",
    short: "k",
    file: "sink",
    group: "Log",
    help: "Where to write the log: stdout, stderr or a file",
    details: "The default is stdout.",
    example: "tests.log",
  },
  logger: {
    type: "loggers",
    formats: {
      HRF: { level: "error", sink: "stdout", keepsLevel: true },
      XML: { level: "error", sink: "stdout", keepsLevel: true },
      JUNIT: { level: "all", sink: "{program}.xml" },
    },
    levels: LEVELS,
    synonyms: { ...LEVEL_SYNONYMS, ...FORMAT_SYNONYMS },
    group: "Log",
    help: "Write several logs at once",
    details:
      "Overrides log_format, log_level and log_sink. If it comes from a file and they come from a higher source, they change the logger that writes to the console. There is one logger per format. If a format is given twice, the last one is used.",
    example: "HRF,all:JUNIT,,report.xml",
  },
  color_output: {
    type: "boolean",
    short: "x",
    negatable: true,
    default: true,
    group: "Log",
    help: "Colour the output",
    example: "no",
  },
  show_progress: {
    type: "boolean",
    short: "p",
    default: false,
    group: "Log",
    help: "Show a progress bar",
  },
  build_info: {
    type: "boolean",
    short: "i",
    default: false,
    group: "Log",
    help: "Print the platform, compiler and library versions first",
  },
  report_level: {
    type: "enum",
    short: "r",
    values: ["confirm", "short", "detailed", "no"],
    default: "confirm",
    group: "Report",
    help: "Verbosity of the final report",
    details:
      "confirm says whether the run passed, short adds the totals, and detailed lists every suite and test case.",
    example: "detailed",
  },
  report_format: {
    type: "enum",
    short: "m",
    values: ["HRF", "XML"],
    synonyms: FORMAT_SYNONYMS,
    default: "HRF",
    group: "Report",
    help: "Report format",
    example: "XML",
  },
  report_sink: {
    type: "string",
    short: "e",
    file: "sink",
    default: "stderr",
    group: "Report",
    help: "Where to write the report: stdout, stderr or a file",
    example: "report.txt",
  },
  output_format: {
    type: "enum",
    short: "o",
    values: ["HRF", "XML"],
    synonyms: FORMAT_SYNONYMS,
    group: "Report",
    help: "Format of both the log and the report",
    details: "Overrides log_format and report_format, wherever they are set.",
    example: "XML",
  },
  result_code: {
    type: "boolean",
    short: "c",
    negatable: true,
    default: true,
    group: "Report",
    help: "Report failures in the exit code; when off, it is always 0",
    example: "no",
  },
  save_pattern: {
    type: "boolean",
    default: false,
    group: "Report",
    help: "Record the expected output instead of comparing with it",
  },
  catch_system_errors: {
    type: "boolean",
    short: "s",
    negatable: true,
    default: true,
    group: "Debugging",
    help: "Catch signals and structured exceptions",
    details: "Turn it off to get a core dump.",
    example: "no",
  },
  use_alt_stack: {
    type: "boolean",
    negatable: true,
    default: true,
    group: "Debugging",
    help: "Handle signals on a separate stack",
    example: "no",
  },
  detect_fp_exceptions: {
    type: "boolean",
    negatable: true,
    default: false,
    group: "Debugging",
    help: "Trap floating-point exceptions",
  },
  auto_start_dbg: {
    type: "boolean",
    short: "d",
    aliases: ["auto_debug"],
    default: false,
    group: "Debugging",
    help: "Attach a debugger on a fatal system error",
  },
  wait_for_debugger: {
    type: "boolean",
    short: "w",
    default: false,
    group: "Debugging",
    help: "Pause before the first test",
  },
  detect_memory_leaks: {
    type: "long",
    min: 0,
    env: "BOOST_TEST_DETECT_MEMORY_LEAK",
    default: 1,
    implicit: 1,
    group: "Debugging",
    help: "Detect memory leaks (MSVC debug builds only)",
    details:
      "0 is off and 1 is on. A greater number also breaks into the debugger at the allocation with that number.",
    example: "0",
  },
  report_memory_leaks_to: {
    type: "string",
    file: true,
    group: "Debugging",
    help: "Write the leak report to this file instead of stderr",
    example: "leaks.txt",
  },
} as const satisfies ParameterMap;

type BoostConfig = ConfigOf<typeof parameters>;

const SINGLE_LOG = ["log_level", "log_format", "log_sink"] as const;

function applyOutputFormat(config: BoostConfig, context: RuleContext<BoostConfig>): void {
  const format = config.output_format;
  if (format === undefined) return;
  for (const name of ["log_format", "report_format"] as const) {
    if (context.origins[name].source !== "default" && config[name] !== format) {
      const hint = `Remove output_format to use ${config[name]}.`;
      context.warn(
        name,
        `${config[name]} is ignored because output_format sets it to ${format}`,
        hint,
      );
    }
    context.set(name, format, "output_format");
  }
}

/** From the highest priority to the lowest. Boost.Test itself reads only the first two. */
const SOURCES = ["argv", "env", "env-file", "config-file"];

/** Returns the loggers with these settings applied to the console's, or undefined if they clash. */
function withConsoleLog(config: BoostConfig, names: readonly string[]): Logger[] | undefined {
  const onConsole = config.logger.filter(({ sink }) => isStream(sink));
  const old = onConsole.find(({ format }) => format === "HRF") ?? onConsole[0];
  const changed = { ...(old ?? { format: "HRF", level: "error", sink: "stdout" }) };
  if (names.includes("log_level")) changed.level = config.log_level;
  if (names.includes("log_format")) changed.format = config.log_format;
  if (names.includes("log_sink")) changed.sink = config.log_sink || "stdout";
  const loggers = old
    ? config.logger.with(config.logger.indexOf(old), changed)
    : [changed, ...config.logger];
  const clashes = ({ format, sink }: Logger): boolean =>
    format === changed.format || (sink === changed.sink && !isStream(sink));
  return loggers.some((other) => other !== changed && clashes(other)) ? undefined : loggers;
}

function applyLoggers(config: BoostConfig, context: RuleContext<BoostConfig>): void {
  const { origins, set } = context;
  const { source } = origins.logger;
  const given = SINGLE_LOG.filter((name) => origins[name].source !== "default");
  if (config.logger.length === 0 && (source === "default" || source === "config-file")) {
    const { log_format: format, log_level: level, log_sink: sink } = config;
    set("logger", [{ format, level, sink: sink || "stdout" }], given[0] ?? "log_level");
    return;
  }
  // For a value that has only separators, Boost.Test keeps its default logger.
  if (config.logger.length === 0)
    config.logger = [{ format: "HRF", level: "error", sink: "stdout" }];
  const rank = SOURCES.indexOf(source);
  const higher = given.filter((name) => rank > 1 && SOURCES.indexOf(origins[name].source) < rank);
  const loggers = higher[0] && withConsoleLog(config, higher);
  if (loggers) set("logger", loggers, higher[0]!);
  const lost = given.filter((name) => !origins[name].via && !(loggers && higher.includes(name)));
  for (const name of lost) {
    const all = withConsoleLog(config, lost)?.map(formatLogger).join(":");
    const hint = all
      ? `Remove it, and use: --logger=${quoteForUser(clip(all, 300))}`
      : "Remove one of them.";
    const report = higher.includes(name) ? context.fail : context.warn;
    report(name, `${quoted(config[name]!)} is ignored because logger overrides ${name}`, hint);
  }
}

/** The table of Boost.Test's runtime parameters. It parses them as a Boost.Test binary does. */
export const boostTest: Table<typeof parameters> = trusted({
  name: "boost-test",
  description: "The runtime parameters of a Boost.Test module.",
  envPrefix: "BOOST_TEST_",
  syntax: "boost",
  version: "1.81",
  exitCode: 200,
  // The keys of `runparams run` and the adapters, which share this config file.
  files: {
    otherKeys: RUN_KEYS,
  },
  parameters,
  rules(config, context) {
    applyOutputFormat(config, context);
    applyLoggers(config, context);
  },
});
