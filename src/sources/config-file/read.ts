// Reads the config files of a table: the project's, the user's, and all that they extend.

import { resolve } from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import { findUserFile } from "../files/search.js";
import type { Choice, FileFindings, FileRequest } from "../files/types.js";
import type { Layer } from "../setting.js";
import { Chain } from "./extends.js";
import { keysOf } from "./keys.js";
import { applyProfiles } from "./profiles.js";

/** `choices` has the project's file for each layer: nothing if it has none, and `false` if it is turned off. */
export function* readConfigFiles(
  table: CompiledTable,
  choices: readonly Choice["file"][],
  request: FileRequest,
  higher: readonly Layer[],
): Steps<FileFindings> {
  const chain = new Chain(table, request);
  const isOff = choices[0] === false;
  for (const file of choices) {
    if (typeof file !== "string") continue;
    const sharers = file === request.configFile ? request.siblings : [];
    yield* chain.add({ file: resolve(request.cwd, file) }, keysOf(table, sharers));
  }
  if (table.source.files?.user && !isOff) {
    const user = findUserFile(table.source, request.env);
    chain.diagnostics.push(...user.warnings);
    if (user.file) yield* chain.add({ file: user.file, isUsers: true }, keysOf(table, []));
  }
  const { layers, ...profiles } = applyProfiles(table, chain, { ...request, isOff }, higher);
  return {
    ...profiles,
    layers: [{ settings: [], diagnostics: chain.diagnostics }, ...layers],
    files: chain.files,
  };
}
