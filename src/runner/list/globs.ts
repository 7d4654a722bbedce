// Glob patterns in paths. Not every shell expands them, and no config file does.

import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { absolutePath } from "../../config/sources/absolute-path.js";
import { isFile } from "../../config/sources/files/directories.js";
import { compareStrings, groupBy } from "../../system/collections.js";
import { load } from "../../system/load.js";
import { isWindows, withSlashes } from "../../system/platform.js";
import type { SpawnContext } from "../../system/programs.js";

/** A path or a pattern as the user wrote it, and the file that it is written in, if any. */
export interface WrittenPath {
  text: string;
  file?: string | undefined;
}

export function isPattern(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** Parentheses and bars are common in file names, so they have no special meaning here. */
function toPicomatch(pattern: string): string {
  const escaped = pattern.replaceAll(sep, "/").replace(/(?<!\\)[()|"]|^!/g, "\\$&");
  return isWindows ? `${escaped}{,.exe,.com,.bat,.cmd}` : escaped;
}

/** Splits an absolute path after the last directory that exists, whatever characters its name has. */
function splitPattern(path: string): { base: string; pattern: string } {
  let base = dirname(path);
  while (!existsSync(base) && base !== dirname(base)) base = dirname(base);
  return { base, pattern: relative(base, path) };
}

/** Links to directories can lead to one file by several paths. This keeps the shortest. */
function withoutAliases(files: readonly string[]): string[] {
  const sorted = files.toSorted((a, b) => a.length - b.length || compareStrings(a, b));
  const byTarget = groupBy(sorted, (file) => join(realpathSync(dirname(file)), basename(file)));
  return Array.from(byTarget.values(), ([shortest]) => shortest!);
}

function realPathIfAny(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/** The files that an absolute pattern matches, sorted. As in a shell, `*` skips hidden files. */
export function findFiles(path: string): string[] {
  const { base, pattern } = splitPattern(path);
  const found = load("tinyglobby").globSync(toPicomatch(pattern), {
    cwd: base,
    expandDirectories: false,
    caseSensitiveMatch: !isWindows,
    // A broken link must be found, so that it is reported and not skipped.
    fs: { realpathSync: realPathIfAny as typeof realpathSync, statSync: lstatSync },
  });
  const files = found.map((name) => join(base, name));
  return (pattern.includes("**") ? withoutAliases(files) : files).sort(compareStrings);
}

/** The patterns that a shell would make of one with `{a,b}`. */
function alternativesOf(pattern: string): string[] {
  const [, before, list, after] = /^(.*)(?<!\\)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
  return list?.split(",").flatMap((each) => alternativesOf(before + each + after)) ?? [pattern];
}

/** An absolute pattern as one pattern for each combination of its `{a,b}` alternatives. */
export function expandBraces(path: string): string[] {
  const { base, pattern } = splitPattern(path);
  return [...new Set(alternativesOf(withSlashes(pattern)))].map((each) => join(base, each));
}

/** Each override is tried on each binary. */
const matchers = new Map<string, (name: string) => boolean>();

export function nameMatcher(pattern: string): (name: string) => boolean {
  const options = { dot: true, posix: true, nocase: isWindows };
  if (!matchers.has(pattern))
    matchers.set(pattern, load("picomatch")(toPicomatch(pattern), options));
  return matchers.get(pattern)!;
}

/**
 * A plain path matches that file, or everything in that directory. A pattern that starts with `**`
 * also applies outside the directory that it is relative to.
 */
export function pathMatcher(
  { text, file }: WrittenPath,
  { cwd, env }: SpawnContext,
): (path: string) => boolean {
  const whole = absolutePath(text, file, cwd, env);
  const { base, pattern } = splitPattern(whole);
  const matches = nameMatcher(pattern);
  return (path) => {
    const names = relative(base, path).split(sep);
    const inner = text.startsWith("**") ? names.filter((name) => name !== "..") : names;
    return path.startsWith(whole + sep) || matches(inner.join("/"));
  };
}

/** An entry that starts with "!" excludes, unless a file has that name. It is returned without the "!". */
export function splitExclusions(
  paths: readonly WrittenPath[],
  { cwd, env }: SpawnContext,
): { included: WrittenPath[]; exclusions: WrittenPath[] } {
  const isExclusion = ({ text, file }: WrittenPath): boolean =>
    /^!./.test(text) && !isFile(absolutePath(text, file, cwd, env));
  return {
    included: paths.filter((each) => !isExclusion(each)),
    exclusions: paths.filter(isExclusion).map(({ text, file }) => ({ text: text.slice(1), file })),
  };
}

/** Whether a list of paths and patterns, with its exclusions, has a file. The file need not exist. */
export function pathsMatcher(
  paths: readonly WrittenPath[],
  context: SpawnContext,
): (path: string) => boolean {
  const { included, exclusions } = splitExclusions(paths, context);
  const [isIncluded, isExcluded] = [included, exclusions].map((list) =>
    list.map((each) => pathMatcher(each, context)),
  );
  return (path) =>
    isIncluded!.some((matches) => matches(path)) && !isExcluded!.some((matches) => matches(path));
}

/** The files that a list of paths and patterns names, without its exclusions. */
export function findMatches(paths: readonly WrittenPath[], context: SpawnContext): string[] {
  const { included, exclusions } = splitExclusions(paths, context);
  const isExcluded = exclusions.map((each) => pathMatcher(each, context));
  return included
    .map(({ text, file }) => absolutePath(text, file, context.cwd, context.env))
    .flatMap((path) => (isFile(path) ? path : isPattern(path) ? findFiles(path) : []))
    .filter((file) => !isExcluded.some((matches) => matches(file)));
}
