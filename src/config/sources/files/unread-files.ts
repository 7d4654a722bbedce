// Reports the config files that the search found, but that are not read.

import {
  basename,
  dirname,
  existsSync,
  extname,
  join,
  lstatSync,
  realpathSync,
  relative,
  statSync,
} from "../../../system/builtins.js";
import { errorProblem, warningProblem } from "../../diagnostics/problem.js";
import { listOf, printable } from "../../diagnostics/text.js";
import type { AnyTable } from "../../table/table.js";
import { parseData } from "../config-file/document.js";
import type { SourceProblem } from "../setting.js";
import type { LoadedFile } from "./context.js";
import { decode } from "./decode.js";
import { type Directory, hasFile } from "./directories.js";
import { FileError, fileOrigin, SETTINGS_LIMITS } from "./file-error.js";
import { suggestedName } from "./names.js";
import { readBytes } from "./read-bytes.js";

/** Other extensions, such as .bak or .example, suggest that the file is not meant to be read. */
const OTHER_FORMATS = /^(toml|ini|json5|hjson|cson|xml|properties|conf|cfg|coffee|[jt]sx)$/;

function fileWarning(code: string, file: string, cause: string, hint: string): SourceProblem {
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
  isOnlyFile: boolean,
): SourceProblem[] {
  // Next to a config file that is read, it may belong to another program.
  const problem = isOnlyFile ? errorProblem : warningProblem;
  return lookalikes.flatMap((name) => {
    const extension = extname(name).slice(1).toLowerCase();
    const stem = name.slice(0, name.length - extname(name).length);
    if (!/(rc|config)$/i.test(stem) || !hasFile(dir, name)) return [];
    const file = join(dir.path, name);
    if (OTHER_FORMATS.test(extension)) {
      const hint = names.includes(`${stem.toLowerCase()}.json`)
        ? `Convert it to JSON, YAML or JavaScript, for example ${printable(basename(`${stem}.json`))}`
        : `Convert it to ${listOf(names)}`;
      const cause = `the .${extension} format is not supported`;
      return { ...problem("unread-file", cause, hint), origin: fileOrigin(file) };
    }
    const right = names.find((each) => each.toLowerCase() === name.toLowerCase());
    if (right === undefined) return [];
    const hint = `Rename it to ${printable(basename(right))}`;
    return {
      ...problem("unread-file", "file names are case-sensitive", hint),
      origin: fileOrigin(file),
    };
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

/** A manifest that cannot be parsed counts if it may have the key, so that its error is reported. */
export function manifestHasKey(file: string, key: string): boolean {
  let text = "";
  try {
    ({ text } = decode(readBytes(file, SETTINGS_LIMITS)));
    if (!text.includes(key)) return false;
    return Object.hasOwn(
      Object(parseData(file, text, SETTINGS_LIMITS, { section: key }).value),
      key,
    );
  } catch {
    return text.replaceAll("\0", "").includes(file.endsWith(".json") ? `"${key}"` : `${key}:`);
  }
}

/**
 * Anyone can put a file in a world-writable directory, such as /tmp. So a search never runs another
 * user's module that lies in one, or that a file found in one leads to.
 */
export function checkOwner({ file, foundIn }: LoadedFile): void {
  if (foundIn === undefined || !process.getuid || !existsSync(file)) return;
  const real = realpathSync(file);
  const isForeign = [lstatSync(file), statSync(real)].some(({ uid }) => uid !== process.getuid!());
  const open =
    isForeign && [foundIn, dirname(file), dirname(real)].find((dir) => statSync(dir).mode & 0o002);
  if (open)
    throw new FileError(
      "unread-file",
      `this module is not run, because it belongs to another user and anyone can write to ${printable(open)}`,
      "If you trust it, make it your own, or name it as the config file.",
    );
}
