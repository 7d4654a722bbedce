import { shellQuote } from "../../diagnostics/shell.js";
import { printable, unicodeEscape } from "../../diagnostics/text.js";
import { load } from "../../system/load.js";
import type { EnvEntry } from "./entries.js";

/** What a shell or dotenv would change between double quotes. */
const SPECIAL_IN_DOUBLE_QUOTES = /["`]|\$(?![\s,./:;%=+)\]}']|$)|\\(?:[$\\\nnr]|$)/;
/** Single quotes with a quote between them, as a shell writes it: 'it'\''s'. */
const JOINED_QUOTES = /^'[^'\n]*'(?:\\''[^'\n]*')+(?=\s*$|\s+#)/;
const LONE_SURROGATES = /\p{Surrogate}/gu;

/** Quotes a value so that no shell expands it. dotenv can read all but the last two forms. */
export function envFileValue(text: string): string {
  if (/^(?!encrypted:)[\w@%+:,./=*!-]+$/.test(text)) return text;
  const visible = text.replace(/[\t\n\xa0]/g, "");
  if (printable(visible) === visible && text.search(LONE_SURROGATES) < 0) {
    // dotenv reads \' as a quote inside the value, unless the next quote is in the middle of a
    // line.
    const guard = text.endsWith("\\") ? " # the value's last character is a backslash" : "";
    if (!text.includes("'")) return `'${text}'${guard}`;
    if (!SPECIAL_IN_DOUBLE_QUOTES.test(text)) return `"${text}"`;
    if (!/\n|\\'/.test(text)) return shellQuote(text);
  }
  const escaped = text
    .replace(/['"`#\\\t\n\r]/g, unicodeEscape)
    .replace(LONE_SURROGATES, unicodeEscape);
  return `$'${printable(escaped)}'`;
}

function unescaped(value: string): string | undefined {
  if (!/^\$'[^']*'$/.test(value) || /\\(?!u[\da-f]{4})/i.test(value)) return undefined;
  const character = (_: string, hex: string): string =>
    String.fromCharCode(Number.parseInt(hex, 16));
  return value.slice(2, -1).replace(/\\u([\da-f]{4})/gi, character);
}

export interface EnvValue {
  text: string;
  /** It is in single quotes, so nothing is expanded. */
  isLiteral: boolean;
}

export function envValueOf({ raw, isQuoted }: EnvEntry): EnvValue {
  const joined = isQuoted ? undefined : JOINED_QUOTES.exec(raw)?.[0];
  if (joined) return { text: joined.slice(1, -1).replaceAll("'\\''", "'"), isLiteral: true };
  // In double quotes dotenv would turn the \n and \r of C:\new\r.log into line breaks.
  const guarded =
    load("dotenv").parse(`V=${raw.replace(/\\(?=[nr])/g, "\0")}`, { fast: true }).V ?? "";
  const text = guarded.replaceAll("\0", "\\");
  const escaped = isQuoted ? undefined : unescaped(text);
  return { text: escaped ?? text, isLiteral: isQuoted ? raw[0] === "'" : escaped !== undefined };
}
