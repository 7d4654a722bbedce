// The command line that runs some of the tests again with the same settings, without overwriting logs.

import { basename, isAbsolute, relative, resolve } from "node:path";
import type { Resolution } from "../../config/resolve/resolution.js";
import { CONTROLLED_PARAMETERS } from "../../runner/reporters/outputs.js";
import { findExecutable, type SpawnContext } from "../../system/programs.js";
import type { Session } from "../session.js";

const OPTIONS = ["config-file", "env-file", "profile", "no-files"] as const;

const NOT_FOR_RERUN = [
  ...CONTROLLED_PARAMETERS.filter((name) => name !== "log_level"),
  "binaries",
  "junit",
  "ctest",
  "ctest_args",
  "shard",
  "durations",
  "repeat",
  "fail_fast",
  "max_fail",
  "match",
  "rerun_failed",
];

/** `args` select the tests. The other flags are spelled as the user typed them. */
export function rerunCommand(
  { context, invocation }: Session,
  { settings, rest }: Resolution,
  args: readonly string[],
): string[] {
  const { options, argv } = invocation;
  const own = OPTIONS.flatMap((name) =>
    [options[name] ?? []]
      .flat()
      .map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
  const flags = settings.flat().flatMap((setting) => {
    const { index, argument = "" } = setting?.origin ?? {};
    if (!setting || index === undefined || NOT_FOR_RERUN.includes(setting.param.name)) return [];
    return argv.slice(index, index + (argument.startsWith(`${argv[index]} `) ? 2 : 1));
  });
  return [
    ...selfCommand(context),
    "run",
    ...args,
    ...own,
    ...flags,
    ...(rest.length > 0 ? ["--", ...rest] : []),
  ];
}

const NAME = "runparams";

/** A package manager adds node_modules/.bin to PATH, but only for the process that it starts. */
function isFromPackageManager(context: SpawnContext): boolean {
  const { npm_command: command, npm_lifecycle_script: script = NAME } = context.env;
  if (command === "exec" && script.includes(NAME)) return true;
  const isLocal = /node_modules.\.bin/.test(findExecutable(NAME, context) ?? "");
  return isLocal && context.env.npm_execpath !== undefined;
}

/**
 * Finds the command by which the user can start us again from their shell. `script` is the path by
 * which Node was given our program.
 */
export function selfCommand(
  context: SpawnContext,
  script: string = process.argv[1] ?? "",
): string[] {
  if (isFromPackageManager(context)) {
    const packages = context.env.npm_config_package?.split("\n\n").filter(Boolean) ?? [];
    return ["npx", ...packages.map((each) => `--package=${each}`), NAME];
  }
  if (basename(script) !== NAME || findExecutable(NAME, context)) return [NAME];
  const near = relative(resolve(context.cwd), script);
  return [near.startsWith("..") || isAbsolute(near) ? script : `./${near}`];
}
