// Notices text that its type takes, and that is plainly written in the form of something else.

import { pathOfUrl } from "../sources/absolute-path.js";
import type { Setting } from "../sources/setting.js";
import type { Problem } from "../values/value-type.js";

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
