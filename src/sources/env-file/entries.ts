// Cuts a .env file into entries where dotenv would. dotenv gives no lines, and drops what it
// cannot read without a word, so each entry goes to it alone.

import { matchAt } from "../files/decode.js";

export interface EnvEntry {
  line: number;
  /** Nothing for a line that dotenv skips. */
  variable: string | undefined;
  /** What follows the "=", with its quotes and any comment; or all of a skipped line. */
  raw: string;
  /** It starts with a quote that is properly closed. */
  isQuoted: boolean;
  isExported: boolean;
}

const HEAD = /(export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])[^\S\n]*/y;
const SPACES = /[^\S\n]*/y;
const LINE_END = /[^\S\n]*(?:#|\n|$)/y;

/** The quote that ends a value: the last that ends its line, up to the first unescaped one. */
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

export function* entriesOf(text: string): Generator<EnvEntry> {
  for (let at = 0, line = 1; at < text.length; line++) {
    at += matchAt(SPACES, text, at)![0].length;
    const head = matchAt(HEAD, text, at);
    const start = at + (head?.[0].length ?? 0);
    const closing = head ? closingQuote(text, start) : undefined;
    const end = text.indexOf("\n", closing ?? start);
    const raw = text.slice(start, end < 0 ? text.length : end);
    if (head || (raw !== "" && raw[0] !== "#")) {
      // The blank before a comment is kept, since it tells a comment from a cut value.
      const gap = raw[0] === "#" && /\s/.test(text[start - 1]!) ? " " : "";
      const [, keyword, variable] = head ?? [];
      yield {
        line,
        variable,
        raw: gap + raw,
        isQuoted: closing !== undefined,
        isExported: keyword !== undefined,
      };
    }
    if (closing !== undefined) line += raw.split("\n").length - 1;
    at = start + raw.length + 1;
  }
}
