// Turns problems into diagnostics. This is the one place that decides what a message may show.

import {
  type Diagnostic,
  isError,
  MASK,
  type Origin,
  SOURCE_ORDER,
  tryHint,
} from "../diagnostics/diagnostic.js";
import { type Mask, maskUrls } from "../diagnostics/masking.js";
import { type Message, render, type UserText } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { clip } from "../diagnostics/text.js";
import { type CommandLine, excerptOf } from "../sources/argv/command-line.js";
import {
  containerLabel,
  formatSetting,
  isOverride,
  keyLocation,
  keyWithoutValue,
  pathLabel,
  settingLabel,
} from "../sources/origin.js";
import type { SourceProblem } from "../sources/setting.js";
import type { Syntax } from "../syntax/syntax.js";
import { expectation } from "../table/flag-format.js";
import { allows, type Param } from "../table/param.js";
import { takesData } from "../values/value-type.js";
import { hasSecrets, maskOrigin, secretParams } from "./secrets.js";

/** A report about a secret is hidden if it has this many consecutive characters of it. */
const MIN_LEAK_LENGTH = 3;

/** The correction, the problem's own hint, or else what a valid value is. */
export function hintFor(
  syntax: Syntax,
  param: Param,
  origin: Origin,
  { code, fix, hint, path }: Problem,
): Message | undefined {
  // An example of the whole value would not help with one part of it.
  if (path?.length) return hint;
  const write = (text: string): string => formatSetting(syntax, param, origin, text);
  const correction = fix ? tryHint(write(fix)) : undefined;
  // The message of a validator or a schema says what it expects, and we cannot make up an example.
  const hasExample = !takesData(param.type) || param.spec.example !== undefined;
  const isAboutValue = code === "invalid-value" || code === "missing-value";
  return (
    correction ??
    hint ??
    (hasExample && isAboutValue ? `Expected ${expectation(param, write)}` : undefined)
  );
}

/** The start of a message: the setting, the variable or profile that has arguments, or the file. */
export function placeOf({ param, origin, path = [] }: SourceProblem): string {
  if (!origin) return "";
  if (param) return `${settingLabel(param, origin)}${pathLabel(path)}: `;
  const isInArguments =
    origin.argument !== undefined || (origin.profile !== undefined && origin.key === undefined);
  if (isInArguments) return origin.source === "argv" ? "" : `${containerLabel(origin)}: `;
  return origin.file !== undefined || isOverride(origin) ? `${keyLocation(origin)}: ` : "";
}

function withoutLeak(report: string, secret: string): string | undefined {
  const masked = secret ? report.replaceAll(secret, MASK) : report;
  const [lower, lowerSecret] = [masked.toLowerCase(), secret.toLowerCase()];
  for (let at = 0; at + MIN_LEAK_LENGTH <= lower.length; at++)
    if (lowerSecret.includes(lower.slice(at, at + MIN_LEAK_LENGTH))) return undefined;
  return masked;
}

/** A mistake in a name sets nothing, so nothing says whether its value is a secret. */
function isUnknownArgument({ code, param, meant, origin }: SourceProblem): boolean {
  return !param && origin?.argument !== undefined && (!meant || code === "unknown-flag");
}

function toDiagnostic(
  problem: SourceProblem,
  line: CommandLine,
  mask: Mask,
  hasSecretFlag: boolean,
): Diagnostic {
  const { severity, code, param, meant = param, candidates, text } = problem;
  const mayBeSecret =
    problem.origin?.argument === undefined
      ? !param && hasSecrets(line)
      : hasSecretFlag && isUnknownArgument(problem);
  const isHidden = mayBeSecret || meant?.secret === true;
  const whole = text ? mask(text) : undefined;
  const hasSecret = isHidden || (whole !== undefined && whole !== text);
  const show = (part: UserText): string | undefined => {
    const shown = mask(part.text);
    if (part.kind === "name" || !hasSecret) return shown;
    if (part.kind === "report") return isHidden ? withoutLeak(shown, text ?? "") : shown;
    // A part of a value may have been cut from the middle of a secret.
    return !isHidden && whole!.includes(shown) ? shown : undefined;
  };
  const safe = {
    ...problem,
    ...(hasSecret && { fix: undefined }),
    ...(param?.secret && { path: undefined }),
  };
  const diagnostic: Diagnostic = {
    severity,
    code,
    message: placeOf(safe) + render(safe.cause, show),
  };
  const origin = problem.origin && { ...problem.origin };
  const hint = param && origin ? hintFor(line.table.syntax, param, origin, safe) : safe.hint;
  if (hint) diagnostic.hint = render(hint, show);
  if (candidates?.length) diagnostic.candidates = candidates;
  if (meant) diagnostic.parameter = meant.name;
  if ("thrown" in problem) Object.defineProperty(diagnostic, "cause", { value: problem.thrown });
  if (!origin) return diagnostic;
  maskOrigin(origin, mask, isHidden);
  if (mayBeSecret && origin.key) origin.key = keyWithoutValue(origin.key);
  diagnostic.origin = origin;
  // With secrets, the arguments next to it are left out, because a mistake can make any of them one.
  if (origin.index !== undefined)
    diagnostic.excerpt = hasSecrets(line)
      ? { before: "", marked: clip(origin.argument!), after: "" }
      : excerptOf(line, origin);
  return diagnostic;
}

/** After a flag that lacks its value, the next "flag" may be a secret that starts with a dash. */
function mayBeValueOf(
  { param, origin }: SourceProblem,
  before: SourceProblem | undefined,
): boolean {
  if (param || !origin?.argument || !before || !isError(before) || before.origin?.text)
    return false;
  const isNext = before.origin?.index === (origin.index && origin.index - 1);
  return (
    isNext && ((before.param ?? before.meant)?.secret === true || /^-[^-]/.test(origin.argument))
  );
}

export function toDiagnostics(
  problems: readonly SourceProblem[],
  line: CommandLine,
  mask: Mask,
): Diagnostic[] {
  if (problems.length === 0) return [];
  const hasSecretFlag = secretParams(line).some((param) => allows(param, "argv"));
  const shown = hasSecretFlag
    ? problems.filter((each, at) => !mayBeValueOf(each, problems[at - 1]))
    : problems;
  return inReadingOrder(shown.map((problem) => toDiagnostic(problem, line, mask, hasSecretFlag)));
}

/** Sorts errors before warnings, and then by source and position. Those without a source come last. */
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

/** For a problem of a file or a table that has no secrets. */
export function plainDiagnostic(problem: SourceProblem): Diagnostic {
  const { severity, code, cause, hint } = problem;
  const show = ({ text }: UserText): string => maskUrls(text);
  const message = placeOf(problem) + render(cause, show);
  return { severity, code, message, ...(hint && { hint: render(hint, show) }) };
}
