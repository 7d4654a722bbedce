// Writes any text as the value of a .env line, and reads the one form that dotenv lacks.

import { printable, unicodeEscape } from "../../diagnostics/text.js";

/** The plainest form that dotenv itself reads back, or else $'…' with \uXXXX escapes. */
export function envFileValue(text: string): string {
  if (/^[\w@%+:,./=*!-]+$/.test(text)) return text;
  const oneLine = text.replaceAll("\n", "");
  if (printable(oneLine) === oneLine && !text.endsWith("\\")) {
    if (!text.includes("'")) return `'${text}'`;
    if (!/["\\]/.test(text)) return `"${text}"`;
    if (!text.includes("`")) return `\`${text}\``;
  }
  return `$'${text.replace(/[^ -~]|['"`#\\]/g, unicodeEscape)}'`;
}

export function unescapeEnvValue(value: string): string | undefined {
  if (!/^\$'[^']*'$/.test(value) || /\\(?!u[\da-f]{4})/i.test(value)) return undefined;
  const character = (_: string, hex: string): string =>
    String.fromCharCode(Number.parseInt(hex, 16));
  return value.slice(2, -1).replace(/\\u([\da-f]{4})/gi, character);
}
