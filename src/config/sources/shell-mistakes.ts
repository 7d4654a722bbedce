// Explains what a shell did to a value: leftover quotes, a stray space, or lost commas.

import { message, quotedValue } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { POWERSHELL_COMMAS } from "../diagnostics/shell.js";
import { accepts, namesFile, type Param, suggestValue, unquoted } from "../table/param.js";
import { isColonList, takesData } from "../values/value-type.js";
import type { Setting } from "./setting.js";

const QUOTE = /["'“‘]/;
const QUOTED_PIECE = /(?<=^|[:,/+!@])(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|‘([^‘’]*)’)(?=$|[:,/])/g;

function quotesCause({ origin }: Setting, text: string): Pick<Problem, "cause"> {
  const suspects = origin.source === "env" ? "Docker's --env-file, cmd.exe" : "cmd.exe";
  const why = /[“‘]/.test(text)
    ? "because they are curly quotes"
    : `probably because ${suspects} or CMake did not remove them`;
  const cause = `the quotes are part of the value, ${why}`;
  return { cause };
}

function withoutQuotes(param: Param, text: string): string {
  if (takesData(param.type) || param.type.kind === "map" || !QUOTE.test(text)) return text;
  if (isColonList(param.type)) return text.replace(QUOTED_PIECE, "$1$2$3$4");
  const inside = unquoted(text);
  return inside.includes(text.charAt(0)) ? text : inside;
}

function whitespaceCause({ origin }: Setting, text: string): Pick<Problem, "cause"> {
  const side = text === text.trimEnd() ? "leading" : "trailing";
  const why =
    side === "trailing" && origin.source === "env" && !origin.argument
      ? '; in cmd.exe, "set X=y && …" adds one'
      : "";
  return { cause: message`${quotedValue(text)} has a ${side} space${why}` };
}

/** Improves an error if the real cause is what a shell did to the value. */
export function explainRejection(setting: Setting, text: string, problem: Problem): Problem {
  const { param } = setting;
  const inside = withoutQuotes(param, text);
  const fix = suggestValue(param, inside);
  const withCommas = text.replaceAll(" ", ",");
  const hasLostCommas =
    setting.origin.index !== undefined &&
    (isColonList(param.type) || param.separator === ",") &&
    withCommas !== text &&
    text === text.trim() &&
    !text.includes(",") &&
    accepts(param, withCommas);
  if (hasLostCommas)
    return { ...problem, cause: message`${problem.cause}; ${POWERSHELL_COMMAS}`, fix: withCommas };
  if (fix === inside) return { ...problem, ...quotesCause(setting, text), fix };
  return { ...problem, ...(fix === text.trim() && whitespaceCause(setting, text)), fix };
}

/**
 * Finds leftover quotes or a trailing space in a valid value. Outside a lenient syntax, a string may
 * be meant that way, and only quotes around a path count.
 */
export function shellMistake(setting: Setting, text: string): Problem | undefined {
  const { param, origin } = setting;
  // In a file or in code, quotes inside a value are deliberate.
  const isDeliberate = (origin.file ?? origin.key) !== undefined;
  if (isDeliberate || !(param.isLenient || param.type.kind === "path") || !/["'“‘]| $/.test(text))
    return undefined;
  const severity = param.isLenient ? "warning" : "error";
  const fix = withoutQuotes(param, text);
  if (fix !== text) return { severity, code: "stray-quotes", ...quotesCause(setting, text), fix };
  const hasStraySpace = param.isLenient && origin.source === "env" && text.at(-1) === " ";
  return hasStraySpace && (isColonList(param.type) || namesFile(param))
    ? { severity, code: "stray-blank", ...whitespaceCause(setting, text), fix: text.trim() }
    : undefined;
}
