// Applies a parameter's `sources`.

import { errorProblem, type Problem, warningProblem } from "../diagnostics/problem.js";
import { listOf } from "../diagnostics/text.js";
import type { CompiledTable } from "../table/compiled.js";
import { allows, type Param, variableOf } from "../table/param.js";
import type { SourceName } from "../table/table.js";
import type { Layer, Setting } from "./setting.js";

/** Lists where a parameter can be set, to complete the sentence "Set it …". */
export function whereToSet(param: Param): string {
  const variable = variableOf(param);
  const ways = [
    allows(param, "argv") &&
      (param.positional ? "as a positional argument" : `with the flag ${param.flag}`),
    variable && `with the environment variable ${listOf(param.variables)}`,
    param.spec.envFromFile && `in a file that ${variable}_FILE names`,
    allows(param, "config-file") && `with the key ${param.name} in a config file`,
  ].filter(Boolean);
  return [ways.slice(0, -1).join(", "), ways.at(-1)].filter(Boolean).join(" or ");
}

const SOURCE_NAMES = {
  argv: "on the command line",
  env: "in the environment",
  "config-file": "in a config file",
};

/** An error, except for a variable, which may be meant for another program. */
export function wrongSource(param: Param, source: SourceName): Problem {
  const cause = `${param.name} cannot be set ${SOURCE_NAMES[source]}`;
  const hint = `Set it ${whereToSet(param)}.`;
  return source === "env"
    ? warningProblem("wrong-source", `ignored because ${cause}`, hint)
    : errorProblem("wrong-source", cause, hint);
}

/** Replaces the settings that a layer may not have with problems. */
export function keepAllowed(table: CompiledTable, layer: Layer, source: SourceName): Layer {
  if (!table.hasSourceOptions) return layer;
  const settings: Setting[] = [];
  const problems = [...layer.problems];
  const ignored = [...(layer.ignored ?? [])];
  const reported = new Set<Param>();
  for (const setting of layer.settings) {
    const { param, origin } = setting;
    if (allows(param, source)) {
      settings.push(setting);
    } else {
      ignored.push(setting);
      if (!reported.has(param)) problems.push({ ...wrongSource(param, source), param, origin });
      reported.add(param);
    }
  }
  return { ...layer, settings, problems, ignored };
}
