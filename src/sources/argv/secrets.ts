// A mistyped argument sets nothing, so we cannot know that it is a secret. This decides when it may
// be one, and keeps it out of the diagnostic about it.

import { type Diagnostic, MASK, tryHint } from "../../diagnostics/diagnostic.js";
import { createMask } from "../../diagnostics/masking.js";
import { fold } from "../../diagnostics/suggest.js";
import { clip, quoted } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import { flagArgs } from "../../table/flag-format.js";
import { accepts, allows, type Param } from "../../table/param.js";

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

/** Whether a word that is neither a flag nor a flag's value could be a secret, or a part of one. */
function mayBeSecret(
  { table, siblings, argv }: Line,
  index: number,
  { code, candidates }: Diagnostic,
): boolean {
  const word = argv[index]!;
  const secrets = [table, ...siblings].flatMap(({ params }) =>
    params.filter(({ secret }) => secret),
  );
  const name = fold(/^([^=:]+)[=:]/.exec(word)?.[1] ?? "");
  const isAssignment = secrets.some((param) =>
    [param.name, param.variable].some((each) => each && fold(each) === name),
  );
  // After `--token= abc`, or `--token abc def`.
  const followsSecret = [1, 2].some((distance) => {
    const token = table.syntax.read(
      table.flags,
      argv[index - distance] ?? "",
      argv[index - distance + 1],
    );
    return "flag" in token && token.flag.secret && (distance === 1 || Object(token).argCount === 2);
  });
  if (isAssignment || followsSecret) return true;
  if (code === "unknown-command" && (candidates || /^[a-z][a-z:-]*$/.test(word))) return false;
  // Its flag may have been forgotten.
  return secrets.some((param) => allows(param, "argv") && accepts(param, word));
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
    value === argument
      ? !mayBeSecret(line, index, diagnostic)
      : !secret && params.length === 1 && params[0];
  if (!value || isHarmless) return [argument, { ...diagnostic, ...(hint && { hint }) }];
  const masked = argument.slice(0, Math.max(0, argument.lastIndexOf(value))) + MASK;
  const [before, after] = argument === value ? [`-- ${value}`, `-- ${MASK}`] : [argument, masked];
  const maskLong = createMask([value]);
  const mask = (text: string): string =>
    maskLong(text.replaceAll(quoted(value), quoted(MASK)).split(clip(before)).join(clip(after)));
  return [masked, { ...diagnostic, message: mask(message), ...(hint && { hint: mask(hint) }) }];
}
