import type { CommandLine } from "../sources/argv/command-line.js";
import { variableLayers } from "../sources/argv/embedded-args.js";
import { readEnvironment } from "../sources/environment.js";
import type { FileContext, FileLayers } from "../sources/files/context.js";
import { readFiles } from "../sources/files/read.js";
import { resolve as resolvePath } from "../system/builtins.js";
import type { Steps } from "../system/steps.js";
import { buildResult, type Outcome } from "./build-result.js";
import { handleBuiltinFlags } from "./builtin-flags.js";
import type { ResolveOptions } from "./result.js";

type SharedFiles = Pick<FileContext, "siblings" | "pipes">;

/** What `explain` says about the files of a result, beyond their paths. */
export const filesByOrigins = new WeakMap<object, FileLayers>();

export function* resolveLine(
  line: CommandLine,
  options: ResolveOptions,
  shared: SharedFiles = { siblings: [], pipes: new Map() },
): Steps<{ outcome: Outcome<{ files: string[] }>; found?: FileLayers }> {
  const { table, keep } = line;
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
      ? handleBuiltinFlags(line, variableLayers(table, [variables], keep), valueOptions)
      : line;
  if ("status" in handled) return { outcome: handled };
  const fileContext = { ...shared, env, cwd: resolvePath(cwd), configFile, envFile, profile, keep };
  const found = yield* readFiles(table, fileContext, handled, variables);
  const result = buildResult(handled, found.layers, valueOptions);
  if (result.status === "error") return { outcome: result, found };
  filesByOrigins.set(result.origins, found);
  const files = [...new Set(found.files.map(({ file }) => file))];
  return { outcome: Object.assign(result, { files }), found };
}
