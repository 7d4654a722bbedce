// The table of `runparams run`: Boost.Test's, and how its binaries are to be run.

import { boostTest } from "../presets/boost.js";
import { SHARD_PARAMETER } from "../select/shard-spec.js";
import type { ConfigOf } from "../table/infer.js";
import type { AnyTable, ParameterMap } from "../table/table.js";
import { trusted } from "../table/trusted.js";

const RUNNING = { group: "Running", gnuStyle: true } as const;

const parameters = {
  binaries: {
    type: "path",
    positional: true,
    repeatable: true,
    required: true,
    help: "The Boost.Test binaries to run",
    details:
      'Each is a path, or a glob pattern with *, **, ?, [abc] or {a,b}. A pattern that starts with "!" excludes files. A path in a config file is relative to that file.',
    example: "build/unit_tests",
  },
  jobs: {
    ...RUNNING,
    type: "unsigned",
    short: "j",
    min: 1,
    max: 9999,
    help: "Number of parallel processes, across all binaries",
    details: "The default is one per CPU core.",
  },
  shard: { ...RUNNING, ...SHARD_PARAMETER },
  fail_fast: {
    ...RUNNING,
    type: "boolean",
    aliases: ["fail-fast"],
    negatable: true,
    default: false,
    help: "Stop at the first failure",
    details: "Test cases that are still running are killed, and count as not run.",
  },
  timeout: {
    ...RUNNING,
    type: "duration",
    help: "Time limit for each test case and each fixture",
    details:
      "A test case that declares its own timeout keeps it. When the limit is reached, the process and its children are killed and the test case fails. The other test cases still run. 0 means no limit.",
    example: "2m",
  },
  retries: {
    ...RUNNING,
    type: "unsigned",
    default: 0,
    help: "Number of times to retry a failed test case, in its own process",
    details:
      "If a retry passes, the test case is reported as flaky and the run passes. A failure outside a test case is never retried.",
    example: "1",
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
    type: "enum",
    values: ["batch", "suite", "case", "binary"],
    default: "batch",
    help: "Which test cases may share a process",
    details:
      "batch: any test cases of one binary. suite: the direct children of one suite. case: none. binary: all of them, in one process and in the binary's own order. A test case always runs together with its dependencies.",
    example: "case",
  },
  wrapper: {
    ...RUNNING,
    type: "string",
    repeatable: true,
    separator: " ",
    placeholder: "COMMAND",
    help: "Command to run each binary with",
    details:
      "The command is split at spaces. To pass an argument that contains a space, use a list in a config file.",
    example: "valgrind -q",
  },
  ...boostTest.parameters,
} as const satisfies ParameterMap;

export type RunConfig = ConfigOf<typeof parameters>;

export const runTable: AnyTable = trusted({
  ...boostTest,
  description: "Runs the test cases of Boost.Test binaries in parallel.",
  passthrough: "after-dashes",
  parameters,
});
