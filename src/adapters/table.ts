// The adapters' table, and the warnings about its settings that a runner cannot honour.

import { type Diagnostic, warning } from "../config/diagnostics/diagnostic.js";
import { listOf } from "../config/diagnostics/text.js";
import type { Resolved } from "../config/resolve/result.js";
import { settingLabel } from "../config/sources/origin.js";
import { compile } from "../config/table/compile.js";
import { defineTable } from "../config/table/define.js";
import type { Config } from "../config/table/table.js";
import { isStream, type Logger } from "../config/values/loggers.js";
import { boostTest } from "../presets/boost.js";
import { SHARD_PARAMETER } from "../select/shard-spec.js";

export const adapterTable = defineTable({
  ...boostTest,
  parameters: {
    ...boostTest.parameters,
    fail_fast: {
      type: "boolean",
      default: false,
      group: "Selection",
      help: "Stop at the first failure",
    },
    shard: { ...SHARD_PARAMETER, group: "Selection" },
  },
});

/** The adapters read run_test from its origins, because it may be a pasted title. */
export type RunnerConfig = Omit<Config<typeof adapterTable>, "run_test">;

type Name = keyof RunnerConfig;

/** `logger` and the parameters that it is derived from are checked field by field. */
const SUPPORTED = new Set([
  "run_test",
  "random",
  "list_content",
  "list_labels",
  "result_code",
  "color_output",
  "fail_fast",
  "shard",
  "logger",
  "log_format",
  "log_level",
  "log_sink",
  "output_format",
]);

export function isSupported({ format, sink }: Logger): boolean {
  return format === "HRF" ? sink === "stdout" : format === "JUNIT" && sink !== "stderr";
}

/** Names where a parameter was set, following `via` for a derived value. */
export function labelFor({ origins }: Resolved<RunnerConfig>, name: Name): string {
  const origin = origins[name];
  const param = compile(adapterTable).byName.get(origin.via ?? name);
  return param ? settingLabel(param, origin) : name;
}

export function unsupported(result: Resolved<RunnerConfig>, runner: string): Diagnostic[] {
  const { config, origins } = result;
  const lost = new Map<string, Set<string>>();
  const lose = (name: Name, what: string): void => {
    const label = labelFor(result, name);
    lost.set(label, (lost.get(label) ?? new Set()).add(what));
  };
  for (const param of compile(adapterTable).params) {
    const name = param.name as Name;
    const { source, via } = origins[name];
    const isChanged = source !== "default" && !via && config[name] !== param.spec.default;
    if (isChanged && !SUPPORTED.has(name)) lose(name, name);
  }
  const setBy = (field: Name): Name => (origins.logger.via ? field : "logger");
  for (const logger of config.logger) {
    const { format, level, sink } = logger;
    if (format === "XML") {
      lose(setBy("log_format"), "Boost.Test's XML");
    } else if (!isSupported(logger)) {
      lose(setBy("log_sink"), `${format} output to ${isStream(sink) ? sink : "a file"}`);
    } else if (level !== "error" && !(format === "JUNIT" && level === "all")) {
      lose(setBy("log_level"), "a log level");
    }
  }
  return Array.from(lost, ([label, what]) =>
    warning(
      "unsupported",
      `${label}: ignored because ${runner} does not support ${listOf([...what])}`,
    ),
  );
}
