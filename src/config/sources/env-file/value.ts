// Reads the value of one .env line as dotenv does, and refuses what dotenv would cut or garble.

import { load } from "../../../system/load.js";
import { FileError, syntaxError } from "../files/file-error.js";
import type { EnvEntry } from "./entries.js";

export interface EnvValue {
  text: string;
  /** It is in single quotes, so nothing is expanded. */
  isLiteral: boolean;
  /** It is a path, so a backslash escapes nothing. */
  keepsBackslashes: boolean;
}

/** The start of C:\new, \\host\share, ..\run or %TEMP%\run. */
const WINDOWS_PATH = /(?<![\w\\])[A-Za-z]:\\|(?<=^|[\s"'`,;=])(?:\\\\[\w.?-]+|\.\.?|%\w+%)\\/;

/** Single quotes with a quote between them, as a shell writes it: 'it'\''s'. */
const JOINED_QUOTES = /^'[^'\n]*'(?:\\''[^'\n]*')+(?=\s*$|\s+#)/;

/** The first line of a PEM key, of JSON, or of a shell's continued line. */
const FIRST_OF_SEVERAL_LINES = /^-----BEGIN [A-Z\d ]+-----$|^[[{](?:.*[[{,])?$|\s\\$/;

/** What dotenvx writes. It may use single quotes too. */
const CIPHERTEXT = /^encrypted:[\w+/=]{100,}$/;

/** The two ways in which `--print env` writes what dotenv's quotes cannot hold. */
function shellQuoted(raw: string): string | undefined {
  const joined = JOINED_QUOTES.exec(raw)?.[0];
  if (joined) return joined.slice(1, -1).replaceAll("'\\''", "'");
  const escaped = /^\$'([^']*)'(?=\s*$|\s+#)/.exec(raw)?.[1];
  if (escaped === undefined || /\\(?!u[\da-f]{4})/i.test(escaped)) return undefined;
  return escaped.replace(/\\u(\w{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function checkUnquoted(raw: string, text: string): void {
  if (/^["'`]/.test(raw))
    throw syntaxError(
      "the value's closing quote is missing, or is not at the end of a line",
      "Put one pair of quotes around the whole value.",
    );
  if (/^[“‘].*[”’]$/.test(text))
    throw syntaxError("the value is in curly quotes", "Use straight quotes, or none.");
  if (FIRST_OF_SEVERAL_LINES.test(text))
    throw syntaxError(
      "the value is unquoted, so only its first line is read",
      "Put one pair of quotes around the whole value.",
    );
  if (/^(?:[^#]*[^\s#])?#/.test(raw))
    throw syntaxError(
      'an unquoted "#" starts a comment, which truncates the value',
      'Put the value in quotes, or a space before "#".',
    );
}

/** Throws a `FileError` if the line is broken or ambiguous. */
export function envValueOf({ raw, isQuoted }: EnvEntry, isPath: boolean): EnvValue {
  const literal = isQuoted ? undefined : shellQuoted(raw);
  if (literal !== undefined) return { text: literal, isLiteral: true, keepsBackslashes: true };
  const parse = (value: string): string =>
    load("dotenv").parse(`V=${value}`, { fast: true }).V ?? "";
  // In double quotes, dotenv turns \n and \r into line breaks.
  const asWritten = parse(raw.replace(/\\(?=[nr])/g, "\0")).replaceAll("\0", "\\");
  if (!isQuoted) checkUnquoted(raw, asWritten);
  const isLiteral = isQuoted && raw[0] === "'";
  if (isLiteral ? CIPHERTEXT.test(asWritten) : asWritten.startsWith("encrypted:"))
    throw new FileError(
      "env-dialect",
      "the value is encrypted",
      "Run the program with dotenvx, which decrypts it.",
    );
  if (isQuoted && asWritten.includes(`\\${raw[0]}`))
    throw new FileError(
      "env-dialect",
      `the value contains \\${raw[0]}, which dotenv and a shell read differently`,
      "Remove the backslash, and put the value in another kind of quotes.",
    );
  const keepsBackslashes = isPath || WINDOWS_PATH.test(asWritten);
  const isPlain = keepsBackslashes || !raw.includes("\\");
  return { text: isPlain ? asWritten : parse(raw), isLiteral, keepsBackslashes };
}
