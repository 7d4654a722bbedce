// Warns of a file that looks like a config file of the table, and is not read.

import { type Diagnostic, NOTHING, warning } from "../../diagnostics/diagnostic.js";
import { listed, printable } from "../../diagnostics/text.js";
import { basename, extname, join, relative } from "../../system/builtins.js";
import type { AnyTable } from "../../table/table.js";
import { type Folder, hasFile } from "./directories.js";
import { suggestedName } from "./names.js";

/** Any other ending, such as .bak or .example, says that the file is not meant to be read. */
const OTHER_FORMATS = /^(toml|ini|json5|hjson|cson|xml|properties|conf|cfg|coffee|[jt]sx)$/;

function fileWarning(code: string, file: string, cause: string, hint: string): Diagnostic {
  return {
    ...warning(code, `${printable(file)}: ${cause}`, hint),
    origin: { source: "config-file", file, overrode: NOTHING },
  };
}

export function severalFiles(file: string, others: readonly string[]): Diagnostic {
  const cause = `this config file is read, and ${listed(others, "and")} beside it ${others[1] ? "are" : "is"} not`;
  return fileWarning("several-config-files", file, cause, "Merge them into one file.");
}

/** `lookalikes` start as a config file's name does, and `names` are those that are read. */
export function unreadFormats(
  folder: Folder,
  lookalikes: readonly string[],
  names: readonly string[],
): Diagnostic[] {
  return lookalikes.flatMap((name) => {
    const extension = extname(name).slice(1).toLowerCase();
    const stem = name.slice(0, name.length - extname(name).length);
    if (!/(rc|config)$/i.test(stem) || !hasFile(folder, name)) return [];
    const file = join(folder.path, name);
    if (OTHER_FORMATS.test(extension)) {
      const hint = names.includes(`${stem.toLowerCase()}.json`)
        ? `Write it as JSON, YAML or JavaScript, as in ${printable(basename(`${stem}.json`))}`
        : `Write it as ${listed(names)}`;
      return fileWarning(
        "unread-file",
        file,
        `not read, since .${extension} is not a format that is read`,
        hint,
      );
    }
    const right = names.find((each) => each.toLowerCase() === name.toLowerCase());
    if (right === undefined) return [];
    const hint = `Rename it to ${printable(basename(right))}`;
    return fileWarning("unread-file", file, "not read, since its name is in another case", hint);
  });
}

/** `file` is above `root`, at which the search ends. */
export function outOfReach(
  table: AnyTable,
  file: string,
  root: string,
  names: readonly string[],
): Diagnostic {
  const path = JSON.stringify(relative(root, file).replaceAll("\\", "/"));
  const cause = `not read, since the search ends at ${printable(join(root, "package.json"))}`;
  const own = suggestedName(table, names);
  const place = own ? join(root, own) : `the key "${table.name}" of ${join(root, "package.json")}`;
  const hint = `To use it, put { "extends": ${path} } in ${place}; to do without, put {} there.`;
  return fileWarning("unread-file", file, cause, hint);
}
