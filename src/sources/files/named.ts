// The config file that the user, the program or the table names.

import { warning } from "../../diagnostics/diagnostic.js";
import type { CompiledTable } from "../../table/compiled.js";
import { absolutePath } from "../absolute-path.js";
import { type Layer, placeOf, winningSetting } from "../setting.js";
import { isFile } from "./directories.js";
import type { Choice, FileRequest } from "./types.js";

/** For a table with a `configParameter`. The more direct naming wins. */
export function namedConfigFile(
  table: CompiledTable,
  { configFile, cwd, env }: FileRequest,
  higher: readonly Layer[],
): Choice {
  const setting = winningSetting(higher, table.source.configParameter);
  const spec = table.byName.get(table.source.configParameter ?? "")?.spec;
  const choice = (file: Choice["file"]): Choice => ({ file, warnings: [] });
  if (!setting) {
    const fallback = spec?.default;
    const file =
      typeof fallback === "string" ? absolutePath(fallback, undefined, cwd, env) : undefined;
    return choice(configFile ?? (file && isFile(file) ? file : undefined));
  }
  const { row, origin, fault } = setting;
  if (configFile === false) {
    const message = `${placeOf(row, origin)}: not read, since config files are turned off`;
    const unread = { ...warning("unread-file", message), parameter: row.name, origin };
    return { file: false, warnings: [unread] };
  }
  if (configFile !== undefined && origin.source !== "argv") return choice(configFile);
  const name = setting.isNegation ? spec?.negated : (setting.text ?? spec?.implicit);
  if (fault || typeof name !== "string" || name === "") return choice(false);
  return choice(absolutePath(name, row.kind === "path" ? origin.file : undefined, cwd, env));
}
