// Splits a .env file into entries as dotenv would. dotenv reports no line numbers and silently
// drops invalid lines, so it is given one entry at a time.

import { matchAt } from "../files/decode.js";

export interface EnvFile {
  path: string;
  isDamaged: boolean;
  entries: EnvEntry[];
}

export interface EnvEntry {
  file: EnvFile;
  line: number;
  /** Undefined for a line that dotenv skips. */
  variable: string | undefined;
  /** What follows the "=", with its quotes and any comment; or all of a skipped line. */
  raw: string;
  /** It starts with a quote that is properly closed. */
  isQuoted: boolean;
}

const HEAD = /(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])[^\S\n]*/y;
const SPACES = /[^\S\n]*/y;
const LINE_END = /[^\S\n]*(?:#|\n|$)/y;

/** Finds the last quote that ends a line, looking no further than the first unescaped quote. */
function closingQuote(text: string, open: number): number | undefined {
  const quote = text[open];
  if (quote !== '"' && quote !== "'" && quote !== "`") return undefined;
  let closing: number | undefined;
  for (let at = text.indexOf(quote, open + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    if (matchAt(LINE_END, text, at + 1)) closing = at;
    if (text[at - 1] !== "\\") break;
  }
  return closing;
}

export function* entriesOf(file: EnvFile, text: string): Generator<EnvEntry> {
  for (let at = 0, line = 1; at < text.length; line++) {
    at += matchAt(SPACES, text, at)![0].length;
    const head = matchAt(HEAD, text, at);
    const start = at + (head?.[0].length ?? 0);
    const closing = head ? closingQuote(text, start) : undefined;
    const end = text.indexOf("\n", closing ?? start);
    const raw = text.slice(start, end < 0 ? text.length : end);
    if (head || (raw !== "" && raw[0] !== "#")) {
      // Keep the space before "#", which distinguishes a comment from a truncated value.
      const gap = raw[0] === "#" && /\s/.test(text[start - 1]!) ? " " : "";
      yield { file, line, variable: head?.[1], raw: gap + raw, isQuoted: closing !== undefined };
    }
    if (closing !== undefined) line += raw.split("\n").length - 1;
    at = start + raw.length + 1;
  }
}
