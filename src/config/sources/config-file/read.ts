import { join, resolve } from "../../../system/builtins.js";
import { configDirectories, type Environment, nameKey } from "../../../system/platform.js";
import type { Steps } from "../../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { AnyTable } from "../../table/table.js";
import { Variables } from "../env-file/variables.js";
import type { FileContext, FileLayers, LoadedFile, SearchResult } from "../files/context.js";
import { hasFile, readDirectory } from "../files/directories.js";
import { withExtensions } from "../files/names.js";
import { severalFiles, unreadFormats } from "../files/unread-files.js";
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

/** Finds the config file in the user's own config directory. */
function findUserFile(table: AnyTable, env: Environment, isOnlyFile: boolean): SearchResult {
  const names = [...withExtensions(table, "config"), "config"];
  const problems: SearchResult["problems"] = [];
  for (const path of configDirectories(env)) {
    const dir = readDirectory(join(path, table.name));
    const isLookalike = (entry: string): boolean =>
      /^config(\.\w+)?$/i.test(entry) && !names.map(nameKey).includes(nameKey(entry));
    const [first, ...others] = names.filter((each) => hasFile(dir, each));
    problems.push(
      ...unreadFormats(dir, dir.names?.filter(isLookalike) ?? [], names, isOnlyFile && !first),
    );
    if (first === undefined) continue;
    const file = join(dir.path, first);
    if (others.length > 0) problems.push(severalFiles(file, others));
    return { files: [{ file, isUserConfig: true, foundIn: dir.path }], problems };
  }
  return { files: [], problems };
}
