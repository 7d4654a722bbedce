// Finds the binaries that the user's paths and patterns name.

import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { type Diagnostic, error, tryHint, warning } from "../config/diagnostics/diagnostic.js";
import { exitWith, usageError } from "../config/diagnostics/exit-error.js";
import { safeJoinForUser } from "../config/diagnostics/shell.js";
import { quoted } from "../config/diagnostics/text.js";
import { absolutePath } from "../config/sources/absolute-path.js";
import { isFile } from "../config/sources/files/directories.js";
import { hasProgramName, type SpawnContext } from "../system/programs.js";
import {
  expandBraces,
  findFiles,
  isPattern,
  pathMatcher,
  splitExclusions,
  type WrittenPath,
} from "./globs.js";
import { NOT_RUNNABLE } from "./process/exit.js";

export interface CMakeBuild {
  /** An absolute path. */
  directory: string;
  /** The arguments for ctest. */
  args: readonly string[];
}

export interface BinaryFile {
  /** Set for a test of a CMake build, which has the test's name. */
  build?: CMakeBuild;
  /** The absolute path, or for a test of a build, a text that identifies it. */
  file: string;
  /** Its name in the summary and in JUnit: relative to the working directory, with forward slashes. */
  name: string;
  /** The user gave an absolute path, so it is started by that path. */
  wasGivenAbsolute: boolean;
}

function shortPath(file: string, cwd: string): string {
  const near = relative(resolve(cwd), file);
  return (isAbsolute(near) ? file : near).replaceAll(sep, "/");
}

function filesAt({ text, file }: WrittenPath, { cwd, env }: SpawnContext): string[] {
  const path = absolutePath(text, file, cwd, env);
  if (isFile(join(path, "CTestTestfile.cmake"))) {
    const hint = tryHint(`runparams run --ctest ${safeJoinForUser([shortPath(path, cwd) || "."])}`);
    exitWith(NOT_RUNNABLE, [
      error("cannot-run", `${quoted(text)} is a CMake build directory, not a binary`, hint),
    ]);
  }
  if (!isPattern(text) || isFile(path)) return [path];
  const found = findFiles(path).filter(hasProgramName);
  const alternatives = expandBraces(path);
  const isUnmatched = (each: string): boolean => !findFiles(each).some(hasProgramName);
  const unmatched = found[0] && alternatives[1] ? alternatives.find(isUnmatched) : undefined;
  if (found[0] && !unmatched) return found;
  const part = unmatched ? ` for its alternative ${quoted(shortPath(unmatched, cwd))}` : "";
  return usageError(
    `the pattern ${quoted(shortPath(path, cwd))} matches no file${part}`,
    "Build the tests, or check the path.",
  );
}

/** Each file comes once. An exclusion applies to all the other entries, wherever it is in the list. */
export function findBinaries(
  paths: readonly WrittenPath[],
  context: SpawnContext,
): { binaries: BinaryFile[]; warnings: Diagnostic[] } {
  const { cwd } = context;
  const { included, exclusions } = splitExclusions(paths, context);
  const found = new Map<string, BinaryFile>();
  for (const path of included) {
    const wasGivenAbsolute = isAbsolute(path.text) || /^(~|file:)[/\\]/.test(path.text);
    for (const file of filesAt(path, context))
      if (!found.has(file)) found.set(file, { file, name: shortPath(file, cwd), wasGivenAbsolute });
  }
  const all = [...found.keys()];
  const warnings = exclusions.flatMap(({ text, file }) => {
    const excluded = all.filter(pathMatcher({ text, file }, context));
    for (const each of excluded) found.delete(each);
    // A rule for all directories is worth keeping even while it matches nothing.
    if (excluded.length > 0 || text.startsWith("**")) return [];
    const hint = text.includes("/")
      ? "Check the path, or remove it."
      : `To exclude a name in any directory, use ${quoted(`!**/${text}`)}.`;
    return warning("no-match", `${quoted(`!${text}`)} excludes none of the binaries`, hint);
  });
  if (found.size > 0) return { binaries: [...found.values()], warnings };
  const hint = all[0]
    ? 'Remove or narrow a pattern that starts with "!".'
    : 'Add a path, or a pattern such as "build/**/*_tests".';
  return usageError(all[0] ? "all binaries are excluded" : "no binaries are given", hint);
}

/** The path by which a binary is started from the working directory. */
export function programPath({ file, name, wasGivenAbsolute }: BinaryFile): string {
  return wasGivenAbsolute || isAbsolute(name) ? file : `./${name}`.replaceAll("/", sep);
}

/** The argument that names this binary in a command line of ours. */
export function pathArgument({ file, name, wasGivenAbsolute }: BinaryFile): string {
  if (wasGivenAbsolute) return file;
  return /^[-~]/.test(name) ? `./${name}` : name;
}
