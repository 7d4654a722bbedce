// The table of `runparams run`: Boost.Test's, and how its binaries are to be run.

import type { ConfigOf } from "../config/table/infer.js";
import type { AnyTable, ParameterMap, RuleContext } from "../config/table/table.js";
import { trusted } from "../config/table/validate.js";
import { internalType } from "../config/values/registry.js";
import { boostTest } from "../presets/boost.js";
import { SHARD_PARAMETER } from "../select/shard-spec.js";
import { OVERRIDE_PARAMETERS, type Override, SHELL_WORDS } from "./plan/overrides/parameters.js";
import { overrideType } from "./plan/overrides/type.js";

const RUNNING = { group: "Running", gnuStyle: true } as const;

const parameters = {
  binaries: {
    type: "path",
    positional: true,
    repeatable: true,

    help: "The Boost.Test binaries to run",
    details:
      'Each is a path, or a glob pattern with *, **, ?, [abc] or {a,b}. A pattern that starts with "!" excludes files. A path in a config file is relative to that file. It is required, except with ctest or rerun_failed.',
    example: "build/unit_tests",
  },
  ctest: {
    ...RUNNING,
    type: "path",
    placeholder: "DIRECTORY",
    help: "A CMake build directory, whose tests are run in place of binaries",
    details:
      "It needs CMake 3.21. ctest starts every test, and each that is a Boost.Test binary is reported case by case.",
    example: "build",
  },
  ctest_args: {
    ...RUNNING,
    type: SHELL_WORDS,
    aliases: ["ctest-args"],
    repeatable: true,
    separator: " ",
    allowHyphenValues: true,
    placeholder: "ARGUMENTS",
    help: "Arguments for ctest, such as a preset, a configuration or a selection",
    details: "They are split as a shell would split them, with quotes.",
    example: "-C Release -L fast",
  },
  match: {
    ...RUNNING,
    type: "string",
    placeholder: "REGEX",
    help: "Run only the test cases whose BINARY: PATH matches a regular expression",
    details:
      "It narrows what the filters select, and adds the dependencies. It is an error if nothing matches.",
    example: "socket",
  },
  list: {
    ...RUNNING,
    type: "boolean",
    negatable: true,
    default: false,
    help: "Print the selected test cases as BINARY: PATH, and run nothing",
  },
  jobs: {
    ...RUNNING,
    type: "unsigned",
    short: "j",
    min: 1,
    max: 9999,
    help: "Number of parallel processes, across all binaries",
    details: "The default is one per CPU core. With ctest, the default is that of ctest.",
  },
  shard: { ...RUNNING, ...SHARD_PARAMETER },
  durations: {
    ...RUNNING,
    type: "path",
    repeatable: true,
    placeholder: "FILE",
    help: "JUnit files of an earlier run, to give each shard the same time",
    details:
      "Each is a path or a glob pattern. All shards must get the same files. A test case that is not in them counts as average. Without the files, each shard gets the same number of test cases.",
    example: "previous/*.xml",
  },
  rerun_failed: {
    ...RUNNING,
    type: "boolean",
    aliases: ["rerun-failed"],
    negatable: true,
    default: false,
    help: "Run only the test cases that failed or were not run, and have not passed since",
    details:
      "This refers to the runs from the working directory. Binaries and filters on the command line narrow the rerun. Those of a config file, and the shard, are ignored.",
  },
  fail_fast: {
    ...RUNNING,
    type: "boolean",
    aliases: ["fail-fast"],
    negatable: true,
    default: false,
    help: "Stop at the first failure",
    details: "Test cases that are still running are killed, and count as not run.",
  },
  max_fail: {
    ...RUNNING,
    type: "unsigned",
    aliases: ["max-fail"],
    min: 1,
    help: "Stop after this many failures",
    details:
      "fail_fast is the same as 1, and wins over it. Quick test cases may add a few more failures before their process is stopped.",
    example: "5",
  },
  timeout: {
    ...RUNNING,
    ...OVERRIDE_PARAMETERS.timeout,
    details:
      "A test case that declares its own timeout keeps it. When the limit is reached, the process and its children are killed and the test case fails. The other test cases still run. A flag or a variable needs a unit, except for 0, which means no limit.",
  },
  retries: {
    ...RUNNING,
    ...OVERRIDE_PARAMETERS.retries,
    default: 0,
    details:
      "A retry also runs the test cases that must share its process. If it passes, the test case is reported as flaky, and flaky_result decides whether the run passes. A failure outside a test case is never retried.",
  },
  flaky_result: {
    ...RUNNING,
    type: "enum",
    aliases: ["flaky-result"],
    values: ["pass", "fail"],
    default: "pass",
    help: "Whether a test case that needed a retry passes or fails",
    example: "fail",
  },
  repeat: {
    ...RUNNING,
    type: "unsigned",
    min: 1,
    default: 1,
    help: "Number of times to run the selected tests",
    details:
      "The run fails if any round fails. With --random, each round uses a different seed, which is printed.",
    example: "10",
  },
  isolate: {
    ...RUNNING,
    ...OVERRIDE_PARAMETERS.isolate,
    default: "binary",
    details:
      "binary: all of them, in one process and in the binary's own order. batch: any test cases of one binary. suite: the direct children of one suite. case: none. A test case always runs together with its dependencies.",
  },
  wrapper: {
    ...RUNNING,
    ...OVERRIDE_PARAMETERS.wrapper,
    placeholder: "COMMAND",
    details: "The command is split as a shell would split it, with quotes.",
  },
  show_output: {
    ...RUNNING,
    type: "enum",
    aliases: ["show-output"],
    values: ["all", "failures", "live"],
    defaultText: "failures in a terminal and with ctest, otherwise all",
    help: "Which output of the tests to show",
    details:
      "all: the output of each process when it ends. failures: the output of each process that fails, and the log of each failed test case under a heading. live: runs one process at a time, and shows its output as it arrives. The default is also all if you ask for a log file, for a log level below error, or for build_info.",
    example: "failures",
  },
  junit: {
    ...RUNNING,
    type: "path",
    placeholder: "FILE",
    help: "A JUnit file to write, in addition to the console output",
    details: "Its directory is created. {shard} in its name becomes the number of the shard.",
    example: "report{shard}.xml",
  },
  slowest: {
    ...RUNNING,
    type: "unsigned",
    help: "Number of the slowest test cases to list before the summary",
    example: "10",
  },
  overrides: {
    ...RUNNING,
    type: internalType<Override>(overrideType),
    repeatable: true,
    merge: true,
    sources: ["config-file"],
    help: "Settings for some of the binaries or test cases",
    details:
      "An entry selects with binary (a glob pattern) and filter (Boost.Test filters), and applies to everything if it has neither. It can set timeout, retries, isolate, lock and serial, and without a filter also cwd, env, args and wrapper. A later entry wins, key by key. A profile's entries come after the others. A flag or an environment variable overrides them all.",
    example: '{ filter: "@network", lock: port }',
  },
  ...boostTest.parameters,
} as const satisfies ParameterMap;

export type RunConfig = ConfigOf<typeof parameters>;

export const runTable: AnyTable = trusted({
  ...boostTest,
  description: "Runs the test cases of Boost.Test binaries in parallel.",
  passthrough: "after-dashes",
  parameters,
  rules(config: RunConfig, context: RuleContext<RunConfig>) {
    boostTest.rules!(config, context as never);
    // CTest counts in seconds, and a config file in milliseconds.
    const { source, text = "" } = context.origins.timeout;
    if (config.timeout && source !== "config-file" && /\d\s*$/.test(text))
      context.fail(
        "timeout",
        "a number needs a unit",
        `Write ${text.trim()}s for seconds, or ${text.trim()}ms.`,
      );
  },
});
