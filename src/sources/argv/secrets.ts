// A mistyped argument sets nothing, so we cannot know that it is a secret. This decides when it may
// be one, and keeps it out of the diagnostic about it.

import { type Diagnostic, MASK, tryHint } from "../../diagnostics/diagnostic.js";
import { createMask } from "../../diagnostics/masking.js";
import { clip, quoted } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import { flagArgs } from "../../table/flag-format.js";
import type { Param } from "../../table/param.js";

/** What is known about a command line. */
interface Line {
  readonly table: CompiledTable;
  readonly siblings: readonly CompiledTable[];
  readonly argv: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export function hasSecrets({ table, siblings }: Line): boolean {
  return table.hasSecrets || siblings.some((other) => other.hasSecrets);
}

/** Whether the argument before `index` is the flag of a secret, and lacks its value. */
function followsMissingSecret({ table, diagnostics }: Line, index: number): boolean {
  const { code, parameter = "", origin } = diagnostics.at(-1) ?? {};
  return (
    code === "missing-value" &&
    origin?.index === index - 1 &&
    table.byName.get(parameter)?.secret === true
  );
}

/** The parameters that a diagnostic is about. Undefined stands for one that this command lacks. */
function paramsOf(
  { table }: Line,
  { parameter, candidates = [] }: Diagnostic,
): (Param | undefined)[] {
  return (parameter === undefined ? candidates : [parameter]).map((name) => table.byName.get(name));
}

/**
 * Returns the argument and the diagnostic as they can be shown, or undefined if the diagnostic must
 * be left out. `value` is the end of the argument that is not a flag's name.
 */
export function withoutSecret(
  line: Line,
  index: number,
  argument: string,
  value: string | undefined,
  diagnostic: Diagnostic,
): [argument: string, diagnostic: Diagnostic] | undefined {
  const { table, argv } = line;
  const { code, message, parameter } = diagnostic;
  const params = paramsOf(line, diagnostic);
  const secret = params.find((param) => param?.secret);
  // A secret that starts with a dash is read as a flag. The error about its own flag is enough.
  const isValidFlag = argument.startsWith("--") && params.length === 1 && code !== "unknown-flag";
  if (argv[index]?.[0] === "-" && followsMissingSecret(line, index) && !isValidFlag)
    return undefined;
  if (secret && code === "taken-value") return undefined;

  let { hint } = diagnostic;
  if (
    secret &&
    parameter !== undefined &&
    (code === "missing-value" || (value && hint?.startsWith("Try: ")))
  ) {
    hint = tryHint(flagArgs(table.syntax, secret, MASK).join(" "));
    if (!value && argv[index + 1]?.startsWith("-"))
      hint += '. Attach a value that starts with "-" to the flag with "="';
  }
  const isHarmless =
    code === "unknown-command" ? params.length > 0 : !secret && params.length === 1 && params[0];
  if (!value || isHarmless) return [argument, { ...diagnostic, ...(hint && { hint }) }];
  const masked = argument.slice(0, Math.max(0, argument.lastIndexOf(value))) + MASK;
  const [before, after] = argument === value ? [`-- ${value}`, `-- ${MASK}`] : [argument, masked];
  const maskLong = createMask([value]);
  const mask = (text: string): string =>
    maskLong(text.replaceAll(quoted(value), quoted(MASK)).split(clip(before)).join(clip(after)));
  return [masked, { ...diagnostic, message: mask(message), ...(hint && { hint: mask(hint) }) }];
}
