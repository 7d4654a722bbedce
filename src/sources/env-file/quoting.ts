import { load } from "../../system/load.js";
import type { EnvEntry } from "./entries.js";

/** Single quotes with a quote between them, as a shell writes it: 'it'\''s'. */
const JOINED_QUOTES = /^'[^'\n]*'(?:\\''[^'\n]*')+(?=\s*$|\s+#)/;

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
