import type { Diagnostic, Origin } from "../diagnostics/diagnostic.js";
import type { Mask } from "../diagnostics/masking.js";
import { errorProblem, type Problem, warningProblem } from "../diagnostics/problem.js";
import { clip } from "../diagnostics/text.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import type { Sources } from "../sources/files/context.js";
import type { PathOptions } from "../sources/read-setting.js";
import { type Setting, type SourceProblem, textOf } from "../sources/setting.js";
import type { Param } from "../table/param.js";
import { nodeAt } from "../values/tree.js";
import { toDiagnostics } from "./format.js";
import { maskSettings } from "./secrets.js";

/** The options of `parse` or `resolve` that values depend on. */
export interface ValueOptions extends PathOptions {
  readonly program: string;
}

export interface ResolveContext extends ValueOptions {
  readonly line: CommandLine;
  readonly problems: SourceProblem[];
  readonly mask: Mask;
}

export function createContext(
  line: CommandLine,
  found: Sources,
  { program, cwd, startCwd, env }: ValueOptions,
): ResolveContext {
  const problems: SourceProblem[] = [];
  for (const layer of found.layers) for (const each of layer.problems) problems.push(each);
  return { line, problems, mask: maskSettings(line, found, env), program, cwd, startCwd, env };
}

export function diagnosticsOf({ problems, line, mask }: ResolveContext): Diagnostic[] {
  return toDiagnostics(problems, line, mask);
}

export function report(
  context: ResolveContext,
  param: Param,
  origin: Origin,
  problem: SourceProblem,
): void {
  context.problems.push({ ...problem, param, origin });
}

export function reportRepeat(
  context: ResolveContext,
  first: Setting,
  { param, origin }: Setting,
): void {
  const cause = `given more than once (first as ${clip(first.origin.argument ?? "")})`;
  const hint = param.separator
    ? `Pass it once, and separate the values with "${param.separator}".`
    : "Remove one of them.";
  report(context, param, origin, errorProblem("repeated-flag", cause, hint));
}

/** Reports a problem with the value of a setting. */
export function reportValue(context: ResolveContext, setting: Setting, problem: Problem): void {
  const { param, origin } = setting;
  const { path } = problem;
  const line = "node" in setting && setting.node && path?.length && nodeAt(setting.node, path).line;
  report(context, param, line ? { ...origin, line } : origin, {
    ...problem,
    text: textOf(setting),
    path: path && setting.kind === "item" ? [setting.key, ...path] : path,
  });
}

export function reportDeprecated(context: ResolveContext, { param, origin }: Setting): void {
  report(
    context,
    param,
    origin,
    warningProblem("deprecated", `deprecated: ${param.spec.deprecated}`),
  );
}
