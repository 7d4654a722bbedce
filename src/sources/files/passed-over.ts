// Warns of a file that looks like a config file of the table, and is not read.

import { type Diagnostic, NOTHING, warning } from "../../diagnostics/diagnostic.js";
import { listed, printable } from "../../diagnostics/text.js";
import { basename, extname, join, relative } from "../../system/builtins.js";
import type { AnyTable } from "../../table/table.js";
import { type Folder, hasFile } from "./folders.js";
import { EXTENSIONS } from "./names.js";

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

/** `names` start as a config file's name does. */
export function unreadFormats(folder: Folder, names: readonly string[]): Diagnostic[] {
  return names.flatMap((name) => {
    const extension = extname(name).slice(1).toLowerCase();
    const stem = name.slice(0, name.length - extname(name).length);
    if (!/(rc|config)$/i.test(stem) || !hasFile(folder, name)) return [];
    const file = join(folder.path, name);
    if (OTHER_FORMATS.test(extension)) {
      const json = printable(basename(`${stem}.json`));
      const hint = `Write it as JSON, YAML or JavaScript, as in ${json}`;
      return fileWarning(
        "unread-file",
        file,
        `not read, since .${extension} is not a format that is read`,
        hint,
      );
    }
    if (extension !== "" && !EXTENSIONS.includes(extension)) return [];
    if (name === name.toLowerCase()) return [];
    const hint = `Rename it to ${printable(basename(name).toLowerCase())}`;
    return fileWarning("unread-file", file, "not read, since its name is in another case", hint);
  });
}

/** `file` is above `root`, at which the search ends. */
export function outOfReach({ name }: AnyTable, file: string, root: string): Diagnostic {
  const path = JSON.stringify(relative(root, file).replaceAll("\\", "/"));
  const cause = `not read, since the search ends at ${printable(join(root, "package.json"))}`;
  const hint = `To use it, put { "extends": ${path} } in ${join(root, `${name}.config.json`)}; to do without, put {} there.`;
  return fileWarning("unread-file", file, cause, hint);
}
