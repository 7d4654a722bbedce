import { type Diagnostic, isError, type Origin, tryHint } from "../diagnostics/diagnostic.js";
import { type Mask, NO_MASK } from "../diagnostics/masking.js";
import { clip } from "../diagnostics/text.js";
import { type CommandLine, excerptOf } from "../sources/argv/command-line.js";
import { hasSecrets } from "../sources/argv/secrets.js";
import type { Sources } from "../sources/files/context.js";
import { formatSetting, pathLabel, settingLabel } from "../sources/origin.js";
import type { Setting } from "../sources/setting.js";
import type { Syntax } from "../syntax/syntax.js";
import type { Environment } from "../system/platform.js";
import { expectation } from "../table/flag-format.js";
import type { Param } from "../table/param.js";
import { nodeAt } from "../values/tree.js";
import { errorProblem, type Problem } from "../values/value-type.js";
import { maskSettings, redactedDiagnostic, redactedProblem } from "./secrets.js";

/** The options of `parse` or `resolve` that values depend on. */
export interface ValueOptions {
  readonly program: string;
  /** Without it, paths are left as typed. */
  readonly cwd: string | undefined;
  readonly env: Environment;
}

export interface ResolveContext extends ValueOptions {
  readonly line: CommandLine;
  readonly diagnostics: Diagnostic[];
  readonly hasSecrets: boolean;
  readonly mask: Mask;
}

export function createContext(
  line: CommandLine,
  found: Sources,
  { program, cwd, env }: ValueOptions,
): ResolveContext {
  const diagnostics: Diagnostic[] = [];
  for (const layer of found.layers)
    for (const each of layer.diagnostics) diagnostics.push(redactedDiagnostic(line, each));
  const isMasked = hasSecrets(line);
  const mask = isMasked ? maskSettings(line, found, env) : NO_MASK;
  return { line, diagnostics, hasSecrets: isMasked, mask, program, cwd, env };
}

/** The correction, the problem's own hint, or else what a valid value is. */
export function hintFor(
  syntax: Syntax,
  param: Param,
  origin: Origin,
  problem: Problem,
): string | undefined {
  const { code, fix } = problem;
  const hint =
    (fix ? tryHint(formatSetting(syntax, param, origin, fix)) : undefined) ?? problem.hint;
  // The message of a validator or a schema says what it expects, and we cannot make up an example.
  const hasExample = !param.type.acceptsAnyJson || param.spec.example !== undefined;
  if (hint || !hasExample || (code !== "invalid-value" && code !== "missing-value")) return hint;
  return `Expected ${expectation(param, (text) => formatSetting(syntax, param, origin, text))}`;
}

export function report(
  context: ResolveContext,
  param: Param,
  origin: Origin,
  problem: Problem,
): Diagnostic {
  const { severity, code, cause, path = [] } = problem;
  const message = `${settingLabel(param, origin)}${pathLabel(path)}: ${cause}`;
  const diagnostic: Diagnostic = { severity, code, message, parameter: param.name, origin };
  // An example of the whole value would not help with one part of it.
  const hint =
    path.length > 0 ? problem.hint : hintFor(context.line.table.syntax, param, origin, problem);
  if (hint) diagnostic.hint = hint;
  if (origin.index !== undefined) diagnostic.excerpt = excerptOf(context.line, origin);
  context.diagnostics.push(diagnostic);
  return diagnostic;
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

/** Diagnostics without a source, such as a missing required parameter, come last. */
const SOURCE_ORDER: Record<Origin["source"], number> = {
  argv: 0,
  env: 1,
  "env-file": 2,
  "config-file": 3,
  default: 4,
};

/** Sorts errors before warnings, and then by source and position. */
export function inReadingOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  if (diagnostics.length < 2) return diagnostics;
  const severity = (diagnostic: Diagnostic): number => (isError(diagnostic) ? 0 : 1);
  const source = ({ origin }: Diagnostic): number => SOURCE_ORDER[origin?.source ?? "default"];
  const files = new Map<string | undefined, number>();
  for (const { origin } of diagnostics)
    if (!files.has(origin?.file)) files.set(origin?.file, files.size);
  const file = ({ origin }: Diagnostic): number => files.get(origin?.file) ?? 0;
  const position = ({ origin }: Diagnostic): number => origin?.index ?? origin?.line ?? 0;
  return diagnostics.sort(
    (a, b) =>
      severity(a) - severity(b) ||
      source(a) - source(b) ||
      file(a) - file(b) ||
      position(a) - position(b),
  );
}

/** Reports a problem with the value of a setting. `note` is added to its cause. */
export function reportValue(
  context: ResolveContext,
  setting: Setting,
  problem: Problem,
  note = "",
): void {
  const { param, origin, node, index } = setting;
  const shown = redactedProblem(setting, problem, context.mask);
  const line = node && problem.path?.length && nodeAt(node, problem.path).line;
  report(context, param, line ? { ...origin, line } : origin, {
    ...shown,
    cause: shown.cause + note,
    path: shown.path && index !== undefined ? [index, ...shown.path] : shown.path,
  });
}

export function reportDeprecated(context: ResolveContext, settings: readonly Setting[]): void {
  const reported = new Set<Param>();
  for (const { param, origin } of settings) {
    if (!param.spec.deprecated || reported.has(param)) continue;
    reported.add(param);
    const cause = `deprecated: ${param.spec.deprecated}`;
    report(context, param, origin, { severity: "warning", code: "deprecated", cause });
  }
}
