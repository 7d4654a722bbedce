// Warnings about config files that the search found, but that are not read.

import { warningProblem } from "../../diagnostics/problem.js";
import { listOf, printable } from "../../diagnostics/text.js";
import { basename, extname, join, relative } from "../../system/builtins.js";
import type { AnyTable } from "../../table/table.js";
import type { SourceProblem } from "../setting.js";
import { type Directory, hasFile } from "./directories.js";
import { fileOrigin } from "./file-error.js";
import { suggestedName } from "./names.js";

/** Other extensions, such as .bak or .example, suggest that the file is not meant to be read. */
const OTHER_FORMATS = /^(toml|ini|json5|hjson|cson|xml|properties|conf|cfg|coffee|[jt]sx)$/;

export function fileWarning(
  code: string,
  file: string,
  cause: string,
  hint: string,
): SourceProblem {
  return { ...warningProblem(code, cause, hint), origin: fileOrigin(file) };
}

export function severalFiles(file: string, others: readonly string[]): SourceProblem {
  const cause = `using this config file, and ignoring ${listOf(others, "and")} in the same directory`;
  return fileWarning("several-config-files", file, cause, "Merge them into one file.");
}

export function unreadFormats(
  dir: Directory,
  lookalikes: readonly string[],
  names: readonly string[],
): SourceProblem[] {
  return lookalikes.flatMap((name) => {
    const extension = extname(name).slice(1).toLowerCase();
    const stem = name.slice(0, name.length - extname(name).length);
    if (!/(rc|config)$/i.test(stem) || !hasFile(dir, name)) return [];
    const file = join(dir.path, name);
    if (OTHER_FORMATS.test(extension)) {
      const hint = names.includes(`${stem.toLowerCase()}.json`)
        ? `Convert it to JSON, YAML or JavaScript, for example ${printable(basename(`${stem}.json`))}`
        : `Convert it to ${listOf(names)}`;
      return fileWarning(
        "unread-file",
        file,
        `ignored because the .${extension} format is not supported`,
        hint,
      );
    }
    const right = names.find((each) => each.toLowerCase() === name.toLowerCase());
    if (right === undefined) return [];
    const hint = `Rename it to ${printable(basename(right))}`;
    return fileWarning("unread-file", file, "ignored because file names are case-sensitive", hint);
  });
}

/** Warns about a config file above `root`, where the search stops. */
export function outsideProject(
  table: AnyTable,
  file: string,
  root: string,
  names: readonly string[],
): SourceProblem {
  const path = JSON.stringify(relative(root, file).replaceAll("\\", "/"));
  const cause = `ignored because the search stops at ${printable(join(root, "package.json"))}`;
  const name = suggestedName(table, names);
  const target = name
    ? join(root, name)
    : `the key "${table.name}" of ${join(root, "package.json")}`;
  const hint = `To use it, put { "extends": ${path} } in ${target}. To silence this warning, put {} there.`;
  return fileWarning("unread-file", file, cause, hint);
}
