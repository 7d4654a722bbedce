// Finds the binaries that the user's paths and patterns name, or the CMake build.

import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { error, SOURCE_ORDER, tryHint, warning } from "../../config/diagnostics/diagnostic.js";
import { exitWith, usageError } from "../../config/diagnostics/exit-error.js";
import { safeJoinForUser, shellJoin } from "../../config/diagnostics/shell.js";
import { quoted } from "../../config/diagnostics/text.js";
import { absolutePath } from "../../config/sources/absolute-path.js";
import { isFile } from "../../config/sources/files/directories.js";
import { hasProgramName, type SpawnContext } from "../../system/programs.js";
import { NOT_RUNNABLE, setupError } from "../process/exit.js";
import type { Settings } from "../settings.js";
import {
  expandBraces,
  findFiles,
  isPattern,
  pathMatcher,
  splitExclusions,
  type WrittenPath,
} from "./globs.js";

/** A binary, or the directory of a CMake build. */
export interface Source {
  /** Its absolute path. */
  file: string;
  /** Its name in the summary and in JUnit: relative to the working directory, with forward slashes. */
  name: string;
  /** The user gave an absolute path, so it is started by that path. */
  wasGivenAbsolute: boolean;
  /** For a build, the arguments for ctest. */
  args?: readonly string[];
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

function sourceAt(file: string, text: string, cwd: string): Source {
  return {
    file,
    name: shortPath(file, cwd) || ".",
    wasGivenAbsolute: isAbsolute(text) || /^(~|file:)[/\\]/.test(text),
  };
}

/** Each file comes once. An exclusion applies to all the other entries, wherever it is in the list. */
function findBinaries(settings: Settings): Source[] {
  const { included, exclusions } = splitExclusions(settings.binaries, settings);
  const found = new Map<string, Source>();
  for (const path of included)
    for (const file of filesAt(path, settings))
      if (!found.has(file)) found.set(file, sourceAt(file, path.text, settings.cwd));
  const all = [...found.keys()];
  for (const { text, file } of exclusions) {
    const excluded = all.filter(pathMatcher({ text, file }, settings));
    for (const each of excluded) found.delete(each);
    // A rule for all directories is worth keeping even while it matches nothing.
    if (excluded.length > 0 || text.startsWith("**")) continue;
    const hint = `Check the path. To exclude a name in any directory, use ${quoted(`!**/${basename(text)}`)}.`;
    settings.report([
      warning("no-match", `${quoted(`!${text}`)} excludes none of the binaries`, hint),
    ]);
  }
  if (found.size > 0) return [...found.values()];
  if (all[0])
    usageError("all binaries are excluded", 'Remove or narrow a pattern that starts with "!".');
  setupError(
    "required",
    "missing required argument BINARIES",
    'Name a binary, a pattern such as "build/**/*_tests", or a CMake build with --ctest.',
  );
}

/** Of `binaries` and `ctest`, the one from the higher source wins. */
function buildOf({ config, origins, cwd }: Settings): Source | undefined {
  const ofBinaries = SOURCE_ORDER[origins.binaries.source];
  const ofBuild = SOURCE_ORDER[origins.ctest.source];
  if (config.ctest === undefined || ofBinaries < ofBuild) {
    if (origins.ctest_args.source === "argv")
      usageError("--ctest_args has no effect without ctest", tryHint("--ctest build"));
    return undefined;
  }
  if (ofBinaries === ofBuild)
    usageError(
      "ctest runs the tests of a build in place of binaries",
      "Remove one of the two. To select tests, use match or ctest_args.",
    );
  return { ...sourceAt(config.ctest, "", cwd), args: config.ctest_args };
}

export function findSources(settings: Settings): Source[] {
  const build = buildOf(settings);
  return build ? [build] : findBinaries(settings);
}

/** The binaries as they are named, whether or not they can be found. */
export function namedBinaries(settings: Settings): Source[] {
  const { cwd, env } = settings;
  return splitExclusions(settings.binaries, settings).included.map(({ text, file }) =>
    sourceAt(absolutePath(text, file, cwd, env), text, cwd),
  );
}

/** The path by which a binary is started from the working directory. */
export function programPath({ file, name, wasGivenAbsolute }: Source): string {
  return wasGivenAbsolute || isAbsolute(name) ? file : `./${name}`.replaceAll("/", sep);
}

/** The arguments that name it in a command line of ours. */
export function argumentsOf({ file, name, wasGivenAbsolute, args }: Source): string[] {
  const path = wasGivenAbsolute ? file : /^[-~]/.test(name) ? `./${name}` : name;
  if (!args) return [path];
  return [`--ctest=${path}`, ...(args[0] ? [`--ctest_args=${shellJoin(args)}`] : [])];
}
