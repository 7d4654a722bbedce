// Says what a shell may have done to a value: quotes that stayed on, or a blank at its end.

import { MASK } from "../diagnostics/diagnostic.js";
import { LOST_COMMAS } from "../diagnostics/shell.js";
import { quoted } from "../diagnostics/text.js";
import { pathOfUrl } from "../sources/absolute-path.js";
import type { Setting } from "../sources/setting.js";
import { accepts, mendText, type Row, unquoted } from "../table/param.js";
import type { Problem } from "../values/value-type.js";

const QUOTE = /["'“‘]/;
const QUOTED_PIECE = /(?<=^|[:,/+!@])(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|‘([^‘’]*)’)(?=$|[:,/])/g;

function quotesCause(text: string): string {
  const why = /[“‘]/.test(text) ? "since they are curly" : "as cmd.exe and CMake leave them";
  return `the quotes are part of the value, ${why}`;
}

/** A text without the quotes that a shell should have taken off. */
function withoutQuotes(row: Row, text: string): string {
  if (row.kind === "json" || row.kind === "map" || !QUOTE.test(text)) return text;
  if (row.type.many) return text.replace(QUOTED_PIECE, "$1$2$3$4");
  const inside = unquoted(text);
  return inside.includes(text.charAt(0)) ? text : inside;
}

function blankCause(row: Row, { text, origin }: Setting): string {
  const side = text === text?.trimEnd() ? "leading" : "trailing";
  const why =
    side === "trailing" && origin.source === "env" && !origin.argument
      ? ", as cmd.exe's set X=y && … leaves"
      : "";
  return `${row.secret ? "the value" : quoted(text ?? "")} has a ${side} blank${why}`;
}

/** A piece of a secret this long is too much to show. */
const TELLING_LENGTH = 3;

/** Why a secret is refused. A validator's words are shown only if no piece of the secret is in them. */
export function discreetCause(row: Row, secret: string, { reason }: Problem): string {
  const masked = secret === "" ? reason : reason?.replaceAll(secret, MASK);
  const lower = secret.toLowerCase();
  const pieces = Array.from(
    masked ?? "",
    (_, at) => masked?.slice(at, at + TELLING_LENGTH).toLowerCase() ?? "",
  );
  const isSafe =
    masked !== undefined &&
    !pieces.some((piece) => piece.length === TELLING_LENGTH && lower.includes(piece));
  return isSafe
    ? `the value is refused: ${masked}`
    : `the value is not ${row.type.describe(row.spec)}`;
}

/** Names the cause that a value type cannot know: what a shell did to the text. */
export function explainRefusal(setting: Setting, text: string, problem: Problem): Problem {
  const { row } = setting;
  const inside = withoutQuotes(row, text);
  const fix = mendText(row, inside);
  const withCommas = text.replaceAll(" ", ",");
  const hasLostCommas =
    setting.origin.source === "argv" &&
    (row.type.many || row.separator === ",") &&
    withCommas !== text &&
    text === text.trim() &&
    !text.includes(",") &&
    accepts(row, withCommas);
  if (hasLostCommas && !row.secret)
    return { ...problem, cause: `${problem.cause}; ${LOST_COMMAS}`, fix: withCommas };
  let cause = row.secret ? discreetCause(row, text, problem) : problem.cause;
  if (fix === inside) cause = quotesCause(text);
  else if (fix === text.trim()) cause = blankCause(row, setting);
  return { ...problem, cause, fix };
}

/** What is odd about a text that its type takes. */
export function doubtAbout(setting: Setting, text: string): Problem | undefined {
  const { row, origin } = setting;
  // In a file, straight quotes inside a value are there on purpose.
  const isDeliberate =
    origin.file !== undefined && !(origin.variable && "“‘".includes(text.charAt(0)));
  if (isDeliberate) return undefined;
  const fix = withoutQuotes(row, text);
  if (fix !== text)
    return { severity: "warning", code: "stray-quotes", cause: quotesCause(text), fix };
  if (origin.source !== "env" || text.at(-1) !== " ") return undefined;
  if (row.kind === "string" && !row.spec.file) return undefined;
  const cause = blankCause(row, setting);
  return { severity: "warning", code: "stray-blank", cause, fix: text.trim() };
}

const PAIRS = /^[\w.-]+=[^=,; ]*(?:(?:[,;] ?| )[\w.-]+=[^=,; ]*)+$/;
const UNEXPANDED = /^(?:\$\{?[A-Za-z_]\w*\}?|%\w+%|~\w+)(?:[/\\]|$)|\$\{\w+\}/;

function doubt(cause: string, advice: string, fix?: string): Problem {
  return { severity: "warning", code: "value-form", cause, advice, fix };
}

function jsonListIn(text: string): unknown[] | undefined {
  try {
    return /^\s*\[\s*["\]]|^\[\d+,/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function pathDoubt({ origin }: Setting, text: string): Problem | undefined {
  // The reader of .env files has its own word on variables.
  if (UNEXPANDED.test(text) && origin.source !== "env-file")
    return doubt(
      "the name in it is not expanded, so it is a part of the path",
      'Write it out; "~/" is your home folder. To keep it, start with "./".',
    );
  const isUrl = /^[a-z][a-z\d+.-]+:\/\//i.test(text) && pathOfUrl(text) === undefined;
  return isUrl
    ? doubt("this URL names no file here, and is read as a path", "Give the path of a file.")
    : undefined;
}

export function otherForm(setting: Setting, text: string): Problem | undefined {
  const { row, isItem } = setting;
  const isText = row.kind === "string" || row.kind === "path" || row.kind === "filters";
  const items = row.list && isText && !isItem ? jsonListIn(text) : undefined;
  const joiner = row.type.many ? ":" : row.separator;
  if (items) {
    const advice = "Give the flag once for each item, or a list in a config file.";
    return doubt(
      "it is read as text, and not as a JSON list",
      advice,
      joiner && items.join(joiner),
    );
  }
  if (row.kind === "path") return pathDoubt(setting, text);
  const isOnePair = row.kind === "map" && !(joiner && text.includes(joiner)) && PAIRS.test(text);
  if (!isOnePair) return undefined;
  const advice = joiner
    ? `Join the pairs by "${joiner}".`
    : "Give the flag once for each pair, or an object in a config file.";
  return doubt('all after the first "=" is one value, and not more pairs', advice);
}
