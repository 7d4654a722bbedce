// The keys of one entry of `overrides`. Those that `run` also has are declared here, once.

import type { Problem } from "../../../config/diagnostics/problem.js";
import { splitShellLine, unclosedQuote } from "../../../config/sources/argv/embedded-args.js";
import type { ConfigOf } from "../../../config/table/infer.js";
import type { ParameterMap } from "../../../config/table/table.js";
import { internalType } from "../../../config/values/registry.js";
import { TEXT } from "../../../config/values/string.js";

function splitWords(line: string, problems: Problem[]): string[] {
  const words = splitShellLine(line);
  if (!words) problems.push(unclosedQuote("invalid-value"));
  return words ?? [];
}

/** For a list with a separator. A string is split as a shell would, and an item of a list is one word. */
export const SHELL_WORDS: { parse(text: string): string } = internalType({
  ...TEXT,
  split: splitWords,
});

const PER_CASE = {
  timeout: {
    type: "duration",
    help: "Time limit for each test case and each fixture",
    example: "2m",
  },
  retries: {
    type: "unsigned",
    help: "Number of times to retry a failed test case, in its own process",
    example: "1",
  },
  isolate: {
    type: "enum",
    values: ["batch", "suite", "case", "binary"],
    help: "Which test cases may share a process",
    example: "case",
  },
  lock: {
    type: "string",
    repeatable: true,
    help: "Test cases that share a lock never run at the same time",
    example: "database",
  },
  serial: { type: "boolean", help: "Nothing else runs at the same time", example: "true" },
} as const satisfies ParameterMap;

const PER_BINARY = {
  cwd: { type: "path", help: "Working directory", example: "data" },
  env: { type: "map", help: "Additional environment variables", example: "TZ=UTC" },
  args: {
    type: "string",
    repeatable: true,
    separator: " ",
    help: "The binary's own arguments, which it gets after --",
    example: "--verbose",
  },
  wrapper: {
    type: SHELL_WORDS,
    repeatable: true,
    separator: " ",
    help: "Command to run each binary with",
    example: "valgrind -q",
  },
} as const satisfies ParameterMap;

export const PER_BINARY_KEYS: readonly string[] = Object.keys(PER_BINARY);

export const OVERRIDE_PARAMETERS = {
  binary: {
    type: "path",
    repeatable: true,
    help: 'Selects binaries by a glob pattern. Without a "/", it matches the file name',
    example: "net_*",
  },
  filter: {
    type: "filters",
    help: "Selects test cases by Boost.Test filters",
    example: "@network",
  },
  ...PER_CASE,
  ...PER_BINARY,
} as const satisfies ParameterMap;

/** An entry has only the keys that were written. Its paths are not yet absolute. */
export type Override = Partial<ConfigOf<typeof OVERRIDE_PARAMETERS>>;
