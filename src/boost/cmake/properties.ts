// The variables and the directory that CTest's properties give a test, so that its listing gets them too.

import { delimiter, resolve } from "node:path";
import type { SpawnContext } from "../../system/programs.js";

const SEPARATORS: Record<string, string> = { string: "", path_list: delimiter, cmake_list: ";" };

/** One step of ENVIRONMENT_MODIFICATION. `initial` is what `reset` goes back to. */
function modified(
  step: string,
  value: string | undefined,
  initial: string | undefined,
): string | undefined {
  const [, operation = "", text = ""] = /^(\w+):(.*)/s.exec(step) ?? [];
  const [, kind = "", side] = /^(\w+)_(append|prepend)$/.exec(operation) ?? [];
  if (!side) return { set: text, reset: initial }[operation];
  const parts = side === "append" ? [value, text] : [text, value];
  return parts.filter(Boolean).join(SEPARATORS[kind]);
}

/** `properties` are names and values in turn. */
export function spawnContextFor(
  properties: readonly string[],
  context: SpawnContext,
): SpawnContext {
  const valuesOf = (name: string): string[] =>
    properties.filter((_, at) => at % 2 === 1 && properties[at - 1] === name);
  const assignments = (name: string): [string, string][] =>
    valuesOf(name)
      .flatMap((list) => list.split(/(?<!\\);/))
      .map((item) => /^([^=]+)=(.*)/s.exec(item.replaceAll("\\;", ";")) ?? [])
      .flatMap(([, variable, text = ""]) => (variable ? [[variable, text]] : []));
  const initial = { ...context.env, ...Object.fromEntries(assignments("ENVIRONMENT")) };
  const env = { ...initial };
  for (const [variable, step] of assignments("ENVIRONMENT_MODIFICATION"))
    env[variable] = modified(step, env[variable], initial[variable]);
  return { env, cwd: resolve(context.cwd, valuesOf("WORKING_DIRECTORY").at(-1) ?? "") };
}
