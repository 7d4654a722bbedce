import { resolve } from "../../../system/builtins.js";
import type { Steps } from "../../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import { Variables } from "../env-file/variables.js";
import type { FileContext, FileLayers, LoadedFile } from "../files/context.js";
import { findUserFile } from "../files/user-file.js";
import type { Layer } from "../setting.js";
import { ExtendsChain } from "./extends.js";
import { keysOf } from "./keys.js";
import { applyProfiles } from "./profiles.js";

/** `files` are ordered by priority. `isOff` says that the user has turned the config file off. */
export function* readConfigFiles(
  table: CompiledTable,
  files: readonly LoadedFile[],
  context: FileContext & { isOff: boolean },
  higher: readonly Layer[],
  variables = new Variables(table, [], context),
): Steps<FileLayers> {
  const chain = new ExtendsChain(table, { ...context, variables });
  for (const { file, foundIn } of files) {
    const sharers = [context.configFile].flat().includes(file) ? context.siblings : [];
    yield* chain.add({ file: resolve(context.cwd, file), foundIn }, keysOf(table, sharers));
  }
  if (table.definition.files?.user && !context.isOff) {
    const user = findUserFile(table.definition, context.env, files.length === 0);
    chain.problems.push(...user.problems);
    for (const file of user.files) yield* chain.add(file, keysOf(table, []));
  }
  const { layers, ...profiles } = applyProfiles(table, chain, context, higher);
  return {
    ...profiles,
    layers: [{ settings: [], problems: chain.problems }, ...layers],
    files: chain.files,
    variables,
  };
}
