// Finds the overrides of a binary, and applies those that change how it is started.

import { statSync } from "node:fs";
import { basename, dirname, sep } from "node:path";
import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { quoted } from "../../config/diagnostics/text.js";
import type { Resolution } from "../../config/resolve/resolution.js";
import { settingsNamed } from "../../config/resolve/resolution.js";
import { absolutePath } from "../../config/sources/absolute-path.js";
import { fileLocation, pathLabel } from "../../config/sources/origin.js";
import type { Setting } from "../../config/sources/setting.js";
import { isRecord } from "../../config/values/data.js";
import type { ConfigNode } from "../../config/values/tree.js";
import { nodeAt } from "../../config/values/tree.js";
import { type BinaryFile, programPath } from "../../run/find-binaries.js";
import type { Invocation } from "../../run/framework.js";
import { nameMatcher, pathMatcher } from "../../run/globs.js";
import { withVariables } from "../../run/process/program.js";
import type { SpawnContext } from "../../system/programs.js";
import type { DirectTest } from "../ctest/direct-tests.js";
import { SETUP_ERROR } from "../exit-codes.js";
import type { Override } from "./parameters.js";

/** How the binaries are started where no override says otherwise. */
export interface CommandDefaults extends SpawnContext {
  wrapper: readonly string[];
  /** The arguments after `--`. They follow those of an override. */
  args: readonly string[];
}

/** As in `binaries`, a pattern that starts with "!" excludes. */
export function selectsBinary(
  override: OverrideEntry,
  { file, name, build }: BinaryFile,
  context: SpawnContext,
): boolean {
  const matches = (text: string): boolean => {
    // The name of a test is no path, so `*` also matches its slashes.
    if (build)
      return text === name || nameMatcher(text.replaceAll("/", "%"))(name.replaceAll("/", "%"));
    return text.includes("/") || text.includes(sep)
      ? pathMatcher({ text, file: override.setting.origin.file }, context)(file)
      : nameMatcher(text)(basename(file));
  };
  const patterns = override.binary ?? [];
  const included = patterns.filter((text) => text[0] !== "!");
  const isExcluded = patterns.some((text) => text[0] === "!" && matches(text.slice(1)));
  return !isExcluded && (included.length === 0 || included.some(matches));
}

/** A program with a directory in its name is relative to `file`, or to the working directory. */
function withAbsoluteProgram(
  [program, ...args]: readonly string[],
  file: string | undefined,
  { cwd, env }: SpawnContext,
): string[] {
  if (program === undefined) return [];
  return [/[/\\]/.test(program) ? absolutePath(program, file, cwd, env) : program, ...args];
}

export function invocationOf(
  binary: BinaryFile,
  overrides: readonly OverrideEntry[],
  defaults: CommandDefaults,
  test?: Pick<DirectTest, "args" | "env" | "cwd">,
): Invocation {
  const expand = (text: string): string => text.replaceAll("{dir}", () => dirname(binary.file));
  const lastWith = (key: keyof OverrideEntry): OverrideEntry | undefined =>
    overrides.findLast((each) => each[key]);
  const [cwdEntry, wrapperEntry] = [lastWith("cwd"), lastWith("wrapper")];

  const cwd =
    cwdEntry?.cwd &&
    absolutePath(expand(cwdEntry.cwd), cwdEntry.setting.origin.file, defaults.cwd, defaults.env);
  if (cwd && !statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    const message = `${overrideLabel(cwdEntry, "cwd")}: the directory ${quoted(cwd)} does not exist`;
    const hint = "A path is relative to the config file, and {dir} is the binary's directory.";
    exitWith(SETUP_ERROR, [error("invalid-value", message, hint)]);
  }

  let { wrapper } = defaults;
  if (wrapperEntry?.wrapper)
    wrapper = withAbsoluteProgram(
      wrapperEntry.wrapper.map(expand),
      wrapperEntry.setting.origin.file,
      defaults,
    );
  else if (cwd || test) wrapper = withAbsoluteProgram(wrapper, undefined, defaults);

  const args = [
    ...(test?.args ?? []),
    ...(lastWith("args")?.args ?? []).map(expand),
    ...defaults.args,
  ];
  const variables = overrides.flatMap(({ env = {} }) => Object.entries(env));
  return {
    command: [
      ...wrapper,
      cwd ? binary.file : programPath(binary),
      ...(args.length > 0 ? ["--", ...args] : []),
    ],
    env: withVariables(
      withVariables(defaults.env, test?.env ?? {}),
      Object.fromEntries(variables.map(([name, text]) => [name, expand(text)])),
    ),
    cwd: cwd ?? test?.cwd ?? defaults.cwd,
  };
}

export type OverrideEntry = Override & { setting: Setting & { node: ConfigNode } };

/** The entries of `overrides`, each with the place where it is written. */
export function overrideEntries({ config, settings }: Resolution): OverrideEntry[] {
  // An empty list is a setting too, but adds no entry.
  const written = settingsNamed({ settings }, "overrides").filter(
    (each): each is OverrideEntry["setting"] => "node" in each && isRecord(each.node?.value),
  );
  return (config.overrides as Override[]).map((each, at) => ({ ...each, setting: written[at]! }));
}

/** Names one key of an entry, for a message. */
export function overrideLabel({ setting }: OverrideEntry, ...path: string[]): string {
  const { origin, node } = setting;
  const index = setting.kind === "item" ? setting.key : undefined;
  const location = fileLocation(origin.file ?? "", node && nodeAt(node, path).line);
  return `${location}: ${origin.key}${pathLabel(index === undefined ? path : [index, ...path])}`;
}
