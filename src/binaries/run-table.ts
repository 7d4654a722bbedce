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
    help: "The Boost.Test binaries",
    details:
      'A "*" in a name stands for any text. A path in a config file is relative to that file.',
    example: "build/unit_tests",
  },
  jobs: {
    ...RUNNING,
    type: "unsigned",
    short: "j",
    min: 1,
    max: 9999,
    help: "Processes at once, over all binaries",
    details: "When it is not set, there is one for each core.",
  },
  shard: { ...RUNNING, ...SHARD_PARAMETER },
  fail_fast: {
    ...RUNNING,
    type: "boolean",
    aliases: ["fail-fast"],
    negatable: true,
    default: false,
    help: "Stop at the first failure",
    details: "The cases that are running are ended, and count as not run.",
  },
  timeout: {
    ...RUNNING,
    type: "duration",
    help: "The time for each case and each fixture",
    details:
      "A case with a timeout of its own keeps that. Past the time, the process and its children are ended, the case fails, and the others still run. 0 is no limit.",
    example: "2m",
  },
  retries: {
    ...RUNNING,
    type: "unsigned",
    default: 0,
    help: "How often a failed case runs again, alone",
    details:
      "If it then passes, the run passes, and the case is named as flaky. A failure outside a case is never retried.",
    example: "1",
  },
  repeat: {
    ...RUNNING,
    type: "unsigned",
    min: 1,
    default: 1,
    help: "How often the whole selection runs",
    details:
      "The run fails if any round does. Under --random, each round has a seed of its own, which is printed.",
    example: "10",
  },
  isolate: {
    ...RUNNING,
    type: "enum",
    values: ["batch", "suite", "case"],
    default: "batch",
    help: "What shares a process",
    details:
      "batch is any cases of one binary, suite is those right inside one suite, and case is one alone. A case always comes with what it depends on.",
    example: "case",
  },
  wrapper: {
    ...RUNNING,
    type: "string",
    repeatable: true,
    separator: " ",
    placeholder: "WORDS",
    help: "Words to put before each binary",
    details: "Text is split at blanks. A word that holds a blank goes in a list, in a config file.",
    example: "valgrind -q",
  },
  ...boostTest.parameters,
} as const satisfies ParameterMap;

export type RunConfig = ConfigOf<typeof parameters>;

export const runTable: AnyTable = trusted({
  ...boostTest,
  description: "Runs the cases of Boost.Test binaries in one pool of processes.",
  passthrough: "after-dashes",
  parameters,
});
