// Explains likely mistakes in values: leftover quotes, stray spaces, and the syntax of another
// type.

import { POWERSHELL_COMMAS } from "../diagnostics/shell.js";
import { quoted } from "../diagnostics/text.js";
import { pathOfUrl, UNEXPANDED_PATH } from "../sources/absolute-path.js";
import type { Setting } from "../sources/setting.js";
import { accepts, namesFile, type Param, suggestValue, unquoted } from "../table/param.js";
import { tryParseJson } from "../values/data.js";
import { type Problem, warningProblem } from "../values/value-type.js";

const QUOTE = /["'“‘]/;
const QUOTED_PIECE = /(?<=^|[:,/+!@])(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|‘([^‘’]*)’)(?=$|[:,/])/g;

function quotesCause({ origin }: Setting, text: string): Pick<Problem, "cause" | "redacted"> {
  const suspects = origin.source === "env" ? "Docker's --env-file, cmd.exe" : "cmd.exe";
  const why = /[“‘]/.test(text)
    ? "because they are curly quotes"
    : `probably because ${suspects} or CMake did not remove them`;
  const cause = `the quotes are part of the value, ${why}`;
  return { cause, redacted: { cause } };
}

function withoutQuotes(param: Param, text: string): string {
  if (param.type.keepsQuotes || !QUOTE.test(text)) return text;
  if (param.type.isList) return text.replace(QUOTED_PIECE, "$1$2$3$4");
  const inside = unquoted(text);
  return inside.includes(text.charAt(0)) ? text : inside;
}

function whitespaceCause({ text, origin }: Setting): Pick<Problem, "cause" | "redacted"> {
  const side = text === text?.trimEnd() ? "leading" : "trailing";
  const why =
    side === "trailing" && origin.source === "env" && !origin.argument
      ? '; in cmd.exe, "set X=y && …" adds one'
      : "";
  const predicate = `has a ${side} space${why}`;
  return {
    cause: `${quoted(text ?? "")} ${predicate}`,
    redacted: { cause: `the value ${predicate}` },
  };
}

/** Improves an error if the real cause is what a shell did to the value. */
export function explainRejection(setting: Setting, text: string, problem: Problem): Problem {
  const { param } = setting;
  const inside = withoutQuotes(param, text);
  const fix = suggestValue(param, inside);
  const withCommas = text.replaceAll(" ", ",");
  const hasLostCommas =
    setting.origin.index !== undefined &&
    (param.type.isList || param.separator === ",") &&
    withCommas !== text &&
    text === text.trim() &&
    !text.includes(",") &&
    accepts(param, withCommas);
  if (hasLostCommas)
    return { ...problem, cause: `${problem.cause}; ${POWERSHELL_COMMAS}`, fix: withCommas };
  const [, service] = /^(\w+)_PORT$/.exec(setting.origin.variable ?? "") ?? [];
  if (service && /^(tcp|udp|sctp):\/\//.test(text)) {
    const name = service.toLowerCase().replaceAll("_", "-");
    const cause = `${problem.cause}; Kubernetes sets this variable for a service named ${quoted(name)}`;
    return {
      ...problem,
      cause,
      hint: "Set the variable in the pod, or set enableServiceLinks: false.",
    };
  }
  if (fix === inside) return { ...problem, ...quotesCause(setting, text), fix };
  return { ...problem, ...(fix === text.trim() && whitespaceCause(setting)), fix };
}

/** Warns about a valid value that has leftover quotes or a trailing space. */
function shellWarning(setting: Setting, text: string): Problem | undefined {
  const { param, origin } = setting;
  // In a file or in code, straight quotes inside a value are deliberate.
  const isDeliberate =
    (origin.file ?? origin.key) !== undefined &&
    !(origin.variable && "“‘".includes(text.charAt(0)));
  if (isDeliberate || !/["'“‘]| $/.test(text)) return undefined;
  const fix = withoutQuotes(param, text);
  if (fix !== text)
    return { severity: "warning", code: "stray-quotes", ...quotesCause(setting, text), fix };
  if (origin.source !== "env" || text.at(-1) !== " ") return undefined;
  if (!param.type.isList && !namesFile(param)) return undefined;
  return {
    severity: "warning",
    code: "stray-blank",
    ...whitespaceCause(setting),
    fix: text.trim(),
  };
}

const JSON_ARRAY = /^\s*\[\s*["\]]|^\[\d+,/;
const PAIRS = /^[\w.-]+=[^=,; ]*(?:(?:[,;] ?| )[\w.-]+=[^=,; ]*)+$/;

const formProblem = (cause: string, hint: string, fix?: string): Problem => ({
  ...warningProblem("value-form", cause, hint, fix),
  redacted: { cause },
});

function pathWarning({ origin }: Setting, text: string): Problem | undefined {
  // The .env reader has its own warning about variables.
  if (UNEXPANDED_PATH.test(text) && origin.source !== "env-file")
    return formProblem(
      "the variable or user name in this path is not expanded",
      'Write the full path, or use "~/" for your home directory. If the name is meant literally, start the path with "./".',
    );
  const isUrl = /^[a-z][a-z\d+.-]+:\/\//i.test(text) && pathOfUrl(text) === undefined;
  return isUrl
    ? formProblem(
        "this URL is not a local file, and is treated as a path",
        "Use the path of a file.",
      )
    : undefined;
}

function formWarning(setting: Setting, text: string): Problem | undefined {
  const { param, index } = setting;
  const mayBeArray =
    param.list && param.type.isText && index === undefined && JSON_ARRAY.test(text);
  const items = mayBeArray ? (tryParseJson(text) as unknown[] | undefined) : undefined;
  const separator = param.delimiter;
  if (items) {
    const hint = "Repeat the flag for each item, or use a list in a config file.";
    return formProblem(
      "the value is read as text, not as a JSON array",
      hint,
      separator && items.join(separator),
    );
  }
  const isSplit = param.separator !== undefined && param.type.isText && index === undefined;
  if (isSplit && text.match(/\{[^{}]*\}/g)?.some((braces) => braces.includes(param.separator!)))
    return formProblem(
      `the value is split at "${param.separator}", also inside the braces`,
      "Write each alternative out, or use a list in a config file.",
    );
  if (param.type.isPath) return pathWarning(setting, param.list ? text.replace(/^!/, "") : text);
  const isOnePair =
    param.type.isMap && !(separator && text.includes(separator)) && PAIRS.test(text);
  if (!isOnePair) return undefined;
  const hint = separator
    ? `Separate the pairs with "${separator}".`
    : "Repeat the flag for each pair, or use an object in a config file.";
  return formProblem(
    'everything after the first "=" is read as one value, not as more pairs',
    hint,
  );
}

/** Warns about text that is valid, but probably not what the user meant. */
export function textWarning(setting: Setting, text: string): Problem | undefined {
  const { isText, isList } = setting.param.type;
  return formWarning(setting, text) ?? (isText || isList ? shellWarning(setting, text) : undefined);
}
