import { resolve } from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import { Expansion } from "../env-file/expand.js";
import type { FileContext, FileLayers, SearchResult } from "../files/context.js";
import { findUserFile } from "../files/user-file.js";
import type { Layer } from "../setting.js";
import { ExtendsChain } from "./extends.js";
import { keysOf } from "./keys.js";
import { applyProfiles } from "./profiles.js";

/** `choices` has one file per layer: undefined if none was found, and `false` if it is disabled. */
export function* readConfigFiles(
  table: CompiledTable,
  choices: readonly SearchResult["file"][],
  context: FileContext,
  higher: readonly Layer[],
  expansion = new Expansion(table, [], context),
): Steps<FileLayers> {
  const chain = new ExtendsChain(table, { ...context, expansion });
  const isOff = choices[0] === false;
  for (const file of choices) {
    if (typeof file !== "string") continue;
    const sharers = file === context.configFile ? context.siblings : [];
    yield* chain.add({ file: resolve(context.cwd, file) }, keysOf(table, sharers));
  }
  if (table.definition.files?.user && !isOff) {
    const user = findUserFile(table.definition, context.env);
    chain.diagnostics.push(...user.warnings);
    if (user.file) yield* chain.add({ file: user.file, isUserConfig: true }, keysOf(table, []));
  }
  const { layers, ...profiles } = applyProfiles(table, chain, { ...context, isOff }, higher);
  return {
    ...profiles,
    layers: [{ settings: [], diagnostics: chain.diagnostics }, ...layers],
    files: chain.files,
    variables: expansion,
  };
}
