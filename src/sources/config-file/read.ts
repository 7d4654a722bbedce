// Reads the config files of a table: the project's, the user's, and all that they extend.

import { resolve } from "../../system/builtins.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { FileFindings, FileRequest } from "../files/request.js";
import { findUserFile } from "../files/user-file.js";
import type { Layer } from "../setting.js";
import { Chain } from "./chain.js";
import { keysOf } from "./keys.js";
import { applyProfile } from "./profiles.js";

/** `file` is the project's: nothing if it has none, and `false` if config files are turned off. */
export async function readConfigFiles(
  table: CompiledTable,
  file: string | false | undefined,
  request: FileRequest,
  higher: readonly Layer[],
): Promise<FileFindings> {
  const { name, files } = table.source;
  const chain = new Chain(table, request);
  if (typeof file === "string") {
    const sharers = file === request.configFile ? request.siblings : [];
    await chain.add({ file: resolve(request.cwd, file) }, keysOf(table, sharers));
  }
  if (files?.user && file !== false) {
    const user = findUserFile(name, request.env);
    chain.diagnostics.push(...user.warnings);
    if (user.file) await chain.add({ file: user.file, isUsers: true }, keysOf(table, []));
  }
  const { layers, ...profiles } = applyProfile(
    table,
    chain,
    { ...request, isOff: file === false },
    higher,
  );
  return {
    ...profiles,
    layers: [{ settings: [], diagnostics: chain.diagnostics }, ...layers],
    files: chain.files,
  };
}
