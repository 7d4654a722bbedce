import type { CommandLine } from "../sources/argv/command-line.js";
import { variableLayers } from "../sources/argv/embedded-args.js";
import { readEnvironment } from "../sources/environment.js";
import type { FileLayers, Pipes } from "../sources/files/context.js";
import { loadReaders } from "../sources/files/load-readers.js";
import { readFiles } from "../sources/files/read.js";
import { resolve as resolvePath } from "../system/builtins.js";
import { load } from "../system/load.js";
import type { Steps } from "../system/steps.js";
import type { AnyTable } from "../table/table.js";
import { buildResolution, type Outcome } from "./build-result.js";
import type { ResolveOptions } from "./result.js";

export const help = (): typeof import("./builtin-flags.js") => load("./help.js");

/** `pipes` is shared by the tables of one command line. */
export function* resolveLine(
  line: CommandLine,
  options: ResolveOptions<AnyTable>,
  pipes: Pipes = new Map(),
): Steps<{ outcome: Outcome; found?: FileLayers }> {
  const { table, keep, siblings } = line;
  const {
    env = process.env,
    program = table.definition.name,
    configFile,
    envFile,
    profile,
  } = options;
  const { cwd = "." } = options;
  const valueOptions = { program, cwd, env };
  const variables = readEnvironment(table, env);
  const handled =
    line.builtins.length > 0
      ? help().handleBuiltinFlags(line, variableLayers(table, [variables], keep), valueOptions)
      : line;
  if ("status" in handled) return { outcome: handled };
  const fileContext = {
    siblings,
    pipes,
    env,
    cwd: resolvePath(cwd),
    configFile,
    envFile,
    profile,
    keep,
  };
  const { overrides } = options;
  const fromCode = overrides === undefined ? [] : loadReaders().readOverrides(table, overrides);
  const found = yield* readFiles(table, fileContext, [...fromCode, handled], variables);
  return { outcome: buildResolution(handled, found, valueOptions), found };
}
