// The settings for the one process of a shard, which writes its own logs and report.

import { exitWith } from "../../config/diagnostics/exit-error.js";
import { parse } from "../../config/resolve/parse.js";
import { compile } from "../../config/table/compile.js";
import type { Logger } from "../../config/values/loggers.js";
import { boostTest } from "../../presets/boost.js";
import { loggerSet, type Settings, type Target } from "../binary.js";
import { settingsInCommand, withoutSettings } from "../command-settings.js";
import { SETUP_ERROR } from "../exit-codes.js";
import { type Outputs, outputsOf, RESERVED_PARAMETERS } from "../outputs.js";

/**
 * The settings of output that the binary would get from its variables and its own flags, taken out
 * of both, so that we can add to them.
 */
export function takeOutputs(target: Target): {
  bare: Target;
  texts: Record<string, string | undefined>;
  outputs: Outputs;
} {
  const { binary } = target;
  const { command } = binary;
  const table = compile(boostTest);
  const env = { ...binary.env };
  const argv: string[] = [];
  for (const { param, index, argCount: words } of settingsInCommand(command, binary)) {
    const flagWords = command.slice(index, index + words);
    if (flagWords[0]?.startsWith("-")) argv.push(...flagWords);
    else env[param.variable ?? ""] = flagWords[0]?.slice(flagWords[0].indexOf("=") + 1);
  }
  const result = parse(boostTest, { argv, env });
  if (result.status !== "ok")
    return exitWith(SETUP_ERROR, result.status === "error" ? result.diagnostics : []);
  const isSet = (name: string): boolean => Object(result.origins)[name].source !== "default";
  const texts = RESERVED_PARAMETERS.map((name) => [
    name,
    isSet(name) && !name.startsWith("log")
      ? table.byName.get(name)?.type.write(Object(result.config)[name])
      : undefined,
  ]);
  const bare = {
    ...target,
    binary: { ...binary, command: withoutSettings(command, binary, RESERVED_PARAMETERS) },
  };
  return { bare, texts: Object.fromEntries(texts), outputs: outputsOf([table], result, undefined) };
}

/** The settings that make the binary write these logs. */
export function logSettings(loggers: readonly Logger[]): Settings {
  // A list of loggers cannot name a file with these characters, but log_sink can.
  const odd = loggers.find(({ sink }) => /,|:(?![/\\])/.test(sink));
  return odd
    ? { log_format: odd.format, log_level: odd.level, log_sink: odd.sink }
    : { logger: loggerSet(loggers) };
}
