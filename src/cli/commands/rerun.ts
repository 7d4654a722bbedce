// Builds the flags that rerun the failed tests with the same settings, without overwriting logs.

import { basename, isAbsolute, relative, resolve } from "node:path";
import { RESERVED_PARAMETERS } from "../../boost/outputs.js";
import type { Failures } from "../../boost/rerun/failures.js";
import type { Origin } from "../../config/diagnostics/diagnostic.js";
import { flagsOf } from "../../config/generate/serialize.js";
import { flagArgs } from "../../config/table/flag-format.js";
import { valueAt } from "../../config/table/nesting.js";
import type { Param } from "../../config/table/param.js";
import { pathArgument } from "../../run/find-binaries.js";
import { findExecutable, type SpawnContext } from "../../system/programs.js";
import type { MergedResolution, Session } from "../session.js";
import { filterParamOf } from "./select.js";

export function rerunFlags(
  session: Session,
  resolution: MergedResolution,
  { filter, seed }: Failures,
  others: readonly string[] = [],
): string[] {
  const { invocation } = session;
  const { table, param: filterParam } = filterParamOf(session);
  const options = (["table", "config-file", "env-file", "profile", "no-files"] as const).flatMap(
    (name) =>
      [invocation.options[name] ?? []]
        .flat()
        .map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
  const dropped = [
    ...RESERVED_PARAMETERS.filter((name) => name !== "log_level"),
    "random",
    ...others,
  ];
  const isKept = (param: Param): boolean =>
    valueAt<Origin>(resolution.origins, param)?.source === "argv" &&
    param.spec.type !== "filters" &&
    !param.secret &&
    !dropped.includes(param.name);
  const flags = resolution.parts.flatMap((part) =>
    part.table.params
      .filter((param) => !param.positional && isKept(param))
      .flatMap((param) => flagsOf(part, param)),
  );
  return [
    ...options,
    ...flags,
    ...(seed === 0 ? [] : [`--random=${seed}`]),
    ...(filter ? flagArgs(table.syntax, filterParam, filter) : []),
  ];
}

/** With more characters than this, `--rerun_failed` replaces the names of the failures. */
const MAX_NAMES_LENGTH = 200;
const NOT_FOR_RERUN = [
  "binaries",
  "shard",
  "durations",
  "repeat",
  "fail_fast",
  "max_fail",
  "match",
  "rerun_failed",
];

function withTimeUnit(flag: string): string {
  return flag.replace(
    /^--timeout=([1-9]\d*)$/,
    (_, ms) => `--timeout=${ms % 1000 ? `${ms}ms` : `${ms / 1000}s`}`,
  );
}

/** The command line that reruns the failures of `run`. `isRecorded` says that `--rerun_failed` would work. */
export function rerunCommand(
  session: Session,
  resolution: MergedResolution,
  failures: Failures,
  isRecorded: boolean,
): string[] {
  const { origins, rest } = resolution;
  // No path and no filter names the tests of a build.
  const isOfBuild = failures.targets.some(({ location }) => location?.build);
  const binaries = isOfBuild ? [] : failures.targets.map(({ location }) => pathArgument(location!));
  const isLong =
    !failures.isExact || binaries.join(" ").length + failures.filter.length > MAX_NAMES_LENGTH;
  // The seed of one test of a build must not shuffle the others.
  const seed = resolution.config.random ? failures.seed : 0;
  const usesRecord = isRecorded && (isLong || isOfBuild);
  // A shard from the environment or a file would still apply, and could exclude the failures.
  const isInherited =
    origins.shard?.source !== "default" &&
    (origins.shard?.source !== "argv" || origins.shard.overrode.length > 0);
  return [
    ...selfCommand(session.context),
    "run",
    ...(usesRecord ? ["--rerun_failed"] : binaries),
    ...rerunFlags(
      session,
      resolution,
      { ...failures, filter: usesRecord || isOfBuild ? "" : failures.filter, seed },
      NOT_FOR_RERUN,
    ).map(withTimeUnit),
    ...(isInherited && !usesRecord ? ["--shard=1/1"] : []),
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
