// Decides which tests of a build we run ourselves: the Boost.Test binaries whose properties and
// arguments we understand completely.

import { existsSync } from "node:fs";
import { toEnv } from "../../config/generate/serialize.js";
import { parse } from "../../config/resolve/parse.js";
import { compile } from "../../config/table/compile.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { boostTest } from "../../presets/boost.js";
import type { Environment } from "../../system/platform.js";
import { isOwnPattern } from "../cmake/tests.js";
import { RESERVED_PARAMETERS } from "../outputs.js";
import type { CTestTest } from "./build.js";

/** What CMake says about a test that we run ourselves. */
export interface DirectTest {
  program: string;
  /** Its arguments after `--`. */
  args: string[];
  /** Its variables, including those that stand for its Boost.Test flags. */
  env: Environment;
  cwd: string;
  filters: readonly Filter[];
  random: number;
  locks: readonly string[];
  isSerial: boolean;
  /** The limit for each process, or 0. */
  timeoutMs: number;
}

interface KnownProperties {
  WORKING_DIRECTORY?: string;
  ENVIRONMENT?: string[];
  TIMEOUT?: number;
  RESOURCE_LOCK?: string[];
  RUN_SERIAL?: boolean;
}

/** LABELS only select, and COST only orders. A DISABLED test is left to ctest, which skips it. */
const IMPLEMENTED = [
  "WORKING_DIRECTORY",
  "ENVIRONMENT",
  "TIMEOUT",
  "RESOURCE_LOCK",
  "RUN_SERIAL",
  "LABELS",
  "COST",
];

/** With one of these the binary writes a file, runs no cases or hides its failures. */
const LEFT_TO_CTEST = [
  "logger",
  "log_sink",
  "report_sink",
  "result_code",
  "list_content",
  "list_labels",
  "wait_for_debugger",
];

/** These reach the binary through the plan, or only change output that we replace. */
const NOT_PASSED_ON = [
  ...RESERVED_PARAMETERS,
  "run_test",
  "random",
  "show_progress",
  "color_output",
];

type BoostSettings = Pick<DirectTest, "env" | "filters" | "random">;

function boostSettings(argv: readonly string[], env: Environment): BoostSettings | undefined {
  const result = parse(boostTest, { argv, env });
  if (result.status !== "ok" || result.rest.length > 0 || result.warnings.length > 0)
    return undefined;
  const isSet = (name: string): boolean => {
    const { source, via } = Object(result.origins)[name];
    return source !== "default" && via === undefined;
  };
  if (LEFT_TO_CTEST.some(isSet)) return undefined;
  const { variables } = compile(boostTest);
  try {
    const passed = Object.entries({ ...env, ...toEnv(boostTest, result) }).filter(
      ([name]) => !NOT_PASSED_ON.includes(variables.get(name)?.param?.name ?? ""),
    );
    return {
      env: Object.fromEntries(passed),
      filters: result.config.run_test,
      random: result.config.random ?? 0,
    };
  } catch {
    // A value that no variable can hold.
    return undefined;
  }
}

/** `defaultSeconds` is the limit for a test without a TIMEOUT. */
export function asDirectTest(
  { command = [], properties }: CTestTest,
  defaultSeconds: number,
  isBoostBinary: (program: string) => boolean,
): DirectTest | undefined {
  const [program, ...words] = command;
  const isUnderstood = ([name, value]: [string, unknown]): boolean =>
    IMPLEMENTED.includes(name) || isOwnPattern(name, value);
  if (!program || !Object.entries(properties).every(isUnderstood) || !isBoostBinary(program))
    return undefined;
  const known: KnownProperties = properties;
  const { WORKING_DIRECTORY: cwd = "", ENVIRONMENT: assignments = [] } = known;
  if (!existsSync(cwd) || !assignments.every((each) => each.indexOf("=") > 0)) return undefined;
  const env = Object.fromEntries(assignments.map((each) => each.split(/=(.*)/s, 2)));
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const settings = boostSettings(words.slice(0, end), env);
  return (
    settings && {
      ...settings,
      program,
      args: words.slice(end + 1),
      cwd,
      locks: known.RESOURCE_LOCK ?? [],
      isSerial: known.RUN_SERIAL === true,
      timeoutMs: 1000 * (known.TIMEOUT ?? defaultSeconds),
    }
  );
}
