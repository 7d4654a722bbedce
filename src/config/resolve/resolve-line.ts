import { resolve as resolvePath } from "../../system/builtins.js";
import { load } from "../../system/load.js";
import { runSync, type Steps } from "../../system/steps.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import { readArgv } from "../sources/argv/read.js";
import { readEnvironment } from "../sources/environment.js";
import type { FileContext, FileLayers, Pipes } from "../sources/files/context.js";
import { loadReaders } from "../sources/files/load-readers.js";
import { readFiles } from "../sources/files/read.js";
import { profileLayer } from "../sources/selection.js";
import { variableLayers } from "../sources/variable-layers.js";
import { checkWorkingDirectory, withWorkingDirectory } from "../sources/working-directory.js";
import { rootOf } from "../table/compiled.js";
import type { AnyTable } from "../table/table.js";
import { buildResolution } from "./build-result.js";
import type { Outcome, Resolution } from "./resolution.js";
import type { ResolveOptions } from "./result.js";

export const help = (): typeof import("./builtin-flags.js") => load("./help.js");

/** `pipes` is shared by the tables of one command line. */
export function* resolveLine(
  line: CommandLine,
  options: ResolveOptions<AnyTable>,
  pipes: Pipes = new Map(),
  documents: FileContext["documents"] = new Map(),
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
  const { overrides } = options;
  const fromCode = overrides === undefined ? [] : loadReaders().readOverrides(table, overrides);
  const above = [...fromCode, handled];
  const { cwdParam } = table;
  const early = cwdParam ? [...above, ...variableLayers(table, [variables], keep)] : [];
  const moved = withWorkingDirectory(valueOptions, cwdParam, early);
  const fileContext = {
    siblings,
    pipes,
    documents,
    env,
    cwd: resolvePath(moved.cwd),
    configFile,
    envFile,
    profile,
    keep,
  };
  const below = yield* readFiles(table, fileContext, above, variables);
  const layers = [...above, profileLayer(table, fileContext), ...below.layers];
  const found = {
    ...below,
    layers: cwdParam ? checkWorkingDirectory(moved, cwdParam, layers) : layers,
  };
  const again = { program, cwd: resolvePath(cwd), configFile, envFile };
  const resolveAgain: Resolution["resolveAgain"] = (argv, env) =>
    runSync(resolveLine(readArgv(rootOf(table), argv, keep), { ...again, env }, pipes, documents))
      .outcome;
  return { outcome: buildResolution(handled, found, moved, resolveAgain), found };
}
