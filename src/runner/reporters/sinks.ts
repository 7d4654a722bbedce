// Finds the files that a run of a binary will write its logs and reports to, and checks them.

import {
  type Diagnostic,
  error,
  type Origin,
  warning,
} from "../../config/diagnostics/diagnostic.js";
import { quoted } from "../../config/diagnostics/text.js";
import type { Resolution } from "../../config/resolve/resolution.js";
import { settingLabel } from "../../config/sources/origin.js";
import { valueAt } from "../../config/table/nesting.js";
import { parseValue } from "../../config/table/param.js";
import { isStream, type Logger } from "../../config/values/loggers.js";
import { basename, dirname, resolve, statSync } from "../../system/builtins.js";
import { fileKey, isDevice } from "../../system/platform.js";
import { checkSink } from "./sink-check.js";

/** In a sink, this becomes the number of the shard. */
const SHARD_MARK = "{shard}";

/** The programs that run many test binaries, each of which would get the same settings. */
const TOOLS =
  /^(ctest|cmake|[gn]?make|ninja|meson|b2|bjam|scons|bazel|msbuild|xcodebuild|xargs|parallel)(\.exe)?$/i;

export interface NamedSink {
  /** The setting that names it. */
  label: string;
  /** `stdout`, `stderr` or a file. */
  name: string;
}

function isSetByUser(origin: Origin | undefined): origin is Origin {
  return (
    origin !== undefined &&
    origin.source !== "default" &&
    (origin.via === undefined || origin.overrode.length > 0)
  );
}

export function withShardNumber(text: string, shard: string | undefined): string {
  return shard === undefined
    ? text
    : text.replaceAll(SHARD_MARK, String(Number.parseInt(shard, 10)));
}

export function isFileSink(name: string): boolean {
  return !isStream(name) && !isDevice(name);
}

/** The sinks that the user named, and that a binary would open. `variables` are what it would get. */
export function sinksOf(
  { table, origins }: Resolution,
  variables: Readonly<Record<string, string>>,
): NamedSink[] {
  return table.params.flatMap((param) => {
    const origin = valueAt<Origin>(origins, param);
    const text = variables[param.variables[0] ?? ""];
    // Given loggers, Boost.Test never opens log_sink.
    const isReplaced = param.name === "log_sink" && isSetByUser(origins.logger);
    const hasSinks = param.spec.type === "loggers" || param.spec.file === "sink";
    if (!hasSinks || !isSetByUser(origin) || isReplaced || text === undefined) return [];
    const items = [parseValue(param, text, [])].flat() as (Logger | string)[];
    // Of two loggers of one format, the later wins.
    const names = new Map(
      items.map((item) => (typeof item === "string" ? [item, item] : [item.format, item.sink])),
    );
    return [...names.values()]
      .filter(Boolean)
      .map((name) => ({ label: settingLabel(param, origin), name }));
  });
}

/** Equal for two names of one file, also through a link. */
function identityOf(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino ? `${dev} ${ino}` : fileKey(path);
  } catch {
    return fileKey(path);
  }
}

/** An error for each sink that is one of the `inputs`, or for which `isInput` is true. */
export function overwrittenInputs(
  sinks: readonly NamedSink[],
  cwd: string,
  inputs: readonly string[],
  isInput: (path: string) => boolean = () => false,
): Diagnostic[] {
  const files = sinks.filter(({ name }) => isFileSink(name));
  const identities = new Set(files[0] ? inputs.map(identityOf) : []);
  return files
    .filter(
      ({ name }) => identities.has(identityOf(resolve(cwd, name))) || isInput(resolve(cwd, name)),
    )
    .map(({ label, name }) =>
      error(
        "sink-clash",
        `${label}: writing ${quoted(name)} would overwrite an input of this run`,
        "Write to another file.",
      ),
    );
}

/** An error for each sink that cannot be written. `isPassedOn` says that a binary opens the files itself. */
export function unwritableSinks(
  sinks: readonly NamedSink[],
  cwd: string,
  isPassedOn: boolean,
): Diagnostic[] {
  const seen = new Map<string, string>();
  return sinks.flatMap(({ label, name }) => {
    const identity = identityOf(resolve(cwd, name));
    const twin = isFileSink(name) ? seen.get(identity) : undefined;
    seen.set(identity, name);
    // In one process, Boost.Test accepts one name twice.
    if (twin !== undefined && !(isPassedOn && resolve(cwd, twin) === resolve(cwd, name)))
      return error(
        "unwritable-sink",
        `${label}: ${quoted(name)} and ${quoted(twin)} are one file, so they would overwrite each other`,
        "Give each its own file.",
      );
    return isPassedOn && dirname(name).includes(SHARD_MARK)
      ? []
      : (checkSink(label, name, cwd, isPassedOn) ?? []);
  });
}

/** `command` is the program that gets the sinks, with its arguments. */
export function sinkWarnings(
  sinks: readonly NamedSink[],
  command: readonly string[],
): Diagnostic[] {
  const tool = command
    .flatMap((arg) => arg.split(/[\s;&|]+/))
    .map((word) => basename(word))
    .find((name) => TOOLS.test(name));
  return sinks.flatMap(({ label, name }) => {
    // A tool may start `run --shard` itself, which then fills in the number.
    if (name.includes(SHARD_MARK))
      return tool
        ? []
        : warning(
            "shard-mark",
            `${label}: ${SHARD_MARK} stays in the file's name, since there is no --shard`,
            `Use run with --shard I/N, or remove ${SHARD_MARK}.`,
          );
    if (!tool || !isFileSink(name)) return [];
    const message = `${label}: every binary that ${tool} runs will overwrite ${quoted(name)}, so failures can be lost`;
    return warning(
      "shared-sink",
      message,
      "Use runparams run, which joins the results of all binaries.",
    );
  });
}
