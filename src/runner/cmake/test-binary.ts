// Decides which tests of a build can be split into cases, and lists those.

import { isAbsolute } from "node:path";
import { ExitError } from "../../config/diagnostics/exit-error.js";
import { parse } from "../../config/resolve/parse.js";
import type { Config } from "../../config/table/table.js";
import { isStream } from "../../config/values/loggers.js";
import { boostTest } from "../../presets/boost.js";
import { seedOf } from "../../select/order.js";
import { planFor } from "../../select/plan.js";
import type { Environment } from "../../system/platform.js";
import type { Binary } from "../binary.js";
import type { RunContext } from "../context.js";
import { listBinary, overridesOf } from "../list/binaries.js";
import { withoutSettings } from "../list/command-settings.js";
import { argumentsOf, type Source } from "../list/find.js";
import type { Start } from "../list/invocation.js";
import { CONTROLLED_PARAMETERS } from "../reporters/outputs.js";
import type { Settings } from "../settings.js";
import type { CTestTest } from "./ctest.js";
import type { Launch } from "./launches.js";
import { isOwnPattern } from "./tests.js";

/** Why a test counts as one case. The summary says so. */
export const REASONS = {
  program: "not a Boost.Test binary",
  discovered: "already a single case",
  property: "judged by a property",
  flags: "with flags that write a log or change the result",
  name: "with the name of another test",
  listing: "whose cases could not be listed",
  guard: "because CTestTestfile.cmake cannot be written",
  dashboard: "in a dashboard step",
  late: "that ctest started without our launcher",
} as const;

export type Reason = keyof typeof REASONS;

/** Our launcher has neither the output nor the exit code of the binary. */
const JUDGING = [
  "WILL_FAIL",
  "SKIP_RETURN_CODE",
  "PASS_REGULAR_EXPRESSION",
  "FAIL_REGULAR_EXPRESSION",
  "SKIP_REGULAR_EXPRESSION",
  "TIMEOUT_AFTER_MATCH",
  "TIMEOUT_SIGNAL_NAME",
];

/** The settings of a test, if ours can replace its log and its report. */
function ownSettings(
  args: readonly string[],
  env: Environment,
): Config<typeof boostTest> | undefined {
  const result = parse(boostTest, { argv: args, env });
  if (result.status !== "ok") return undefined;
  const { logger, report_sink, result_code, list_content, list_labels, wait_for_debugger } =
    result.config;
  const writesLog =
    logger.some(({ format, sink }) => format !== "HRF" || !isStream(sink)) ||
    !isStream(report_sink || "stderr");
  return writesLog || !result_code || list_content || list_labels || wait_for_debugger
    ? undefined
    : result.config;
}

/** Undefined if the test gets a launcher. A discovered case gets one only if the user changes how it runs. */
export function reasonOf(
  { name, command: [program, ...args] = [], properties }: CTestTest,
  isBoost: (program: string) => boolean,
  settings: Settings,
): Reason | undefined {
  const isDiscovered = isOwnPattern(properties.SKIP_REGULAR_EXPRESSION);
  const changes = [
    ...settings.config.wrapper,
    ...settings.args,
    ...overridesOf({ name }, settings),
  ];
  if (isDiscovered && changes.length === 0) return "discovered";
  if (!program || !isBoost(program)) return isDiscovered ? "discovered" : "program";
  const isOurs = (each: string): boolean => isDiscovered && isOwnPattern(properties[each]);
  if (JUDGING.some((each) => each in properties && !isOurs(each))) return "property";
  return ownSettings(args, {}) ? undefined : "flags";
}

/** ctest searches for a program that is not given by its full path. */
export function programOf({ command: [written = ""] }: Launch, { command }: CTestTest): string {
  return isAbsolute(written) ? written : command![0]!;
}

export function startOfTest(launch: Launch, test: CTestTest): Start {
  const { command, env, cwd } = launch;
  const file = programOf(launch, test);
  const end = command.includes("--") ? command.indexOf("--") : command.length;
  const [, ...flags] = withoutSettings(
    [file, ...command.slice(1, end)],
    launch,
    CONTROLLED_PARAMETERS,
  ).command;
  return {
    file,
    command: [file, ...flags],
    args: command.slice(end + 1),
    env,
    cwd,
  };
}

/** Its plan has the cases that the test runs by itself. */
export async function listTest(
  launch: Launch,
  test: CTestTest,
  source: Source,
  context: RunContext,
): Promise<Binary | Reason> {
  const { settings } = context;
  const own = ownSettings(launch.command.slice(1), launch.env);
  if (!own) return "flags";
  const overrides = overridesOf({ name: test.name }, settings);
  try {
    const binary = await listBinary(
      { name: test.name, selectedBy: argumentsOf(source) },
      startOfTest(launch, test),
      overrides,
      context,
    );
    const plan = planFor(
      binary.plan.tree,
      own.run_test,
      settings.config.random || seedOf(own.random),
    );
    return plan.cases[0] && !binary.isGarbled
      ? { ...binary, plan, filters: own.run_test, isOfBuild: true }
      : "listing";
  } catch (thrown) {
    // A wrapper or an override that cannot work is the user's mistake, and must not be dropped.
    if (
      thrown instanceof ExitError &&
      thrown.diagnostics.every(({ code }) => code === "no-tree") &&
      !overrides[0] &&
      !settings.config.wrapper[0]
    )
      return "listing";
    throw thrown;
  }
}
