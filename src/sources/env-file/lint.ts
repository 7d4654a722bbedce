// Finds errors in .env lines, and values that a shell or dotenv would read differently.

import { tryHint } from "../../diagnostics/diagnostic.js";
import { envFileValue } from "../../diagnostics/shell.js";
import { tryParseJson } from "../../values/data.js";
import { errorProblem, type Problem, warningProblem } from "../../values/value-type.js";
import type { EnvEntry } from "./entries.js";
import type { EnvValue } from "./quoting.js";

export interface ValueUse {
  variable: string | undefined;
  isFileName: boolean;
}

type Difference = [cause: string, way: string];

const WINDOWS_PATH = /(?:^|[,;= ])(?:[A-Za-z]:|\.{0,2})\\|^[\w. -]+(?:\\[\w. -]+)+\\?$/;
const SPAN_LINES = "Put one pair of quotes around the whole multi-line value.";

const syntaxProblem = (cause: string, hint?: string): Problem =>
  errorProblem("file-syntax", cause, hint);

function quotedHint({ variable }: EnvEntry, text: string): string | undefined {
  return tryHint(`${variable}=${envFileValue(text)}`);
}

export function findError(
  use: ValueUse,
  entry: EnvEntry,
  { text, isLiteral }: EnvValue,
): Problem | undefined {
  const { variable, raw, isQuoted } = entry;
  if (variable === undefined) {
    const cause = "this line is not a valid .env assignment";
    return syntaxProblem(cause, `Use ${use.variable}=VALUE`);
  }
  if (isQuoted || (isLiteral && raw[0] === "'")) return undefined;
  if (/^["'`]/.test(raw)) {
    return syntaxProblem(
      "the value's closing quote is missing, or is not at the end of a line",
      "Put one pair of quotes around the whole value.",
    );
  }
  if (/^-----BEGIN [A-Z\d ]+-----$/.test(text))
    return syntaxProblem(
      "this private key or certificate is unquoted, so only its first line is read",
      SPAN_LINES,
    );
  const hash = raw.indexOf("#");
  if (hash < 0 || /\s/.test(raw[hash - 1] ?? "")) return undefined;
  const whole = raw.split(/\s#/, 1)[0]!.trim();
  const cause = 'an unquoted "#" starts a comment, which truncates the value';
  const hint = "Quote the value.";
  return { ...syntaxProblem(cause, quotedHint(entry, whole) ?? hint), redacted: { hint } };
}

/** Finds something that a shell or dotenv-expand would substitute. */
function expansionDifference(
  text: string,
  isWindowsPath: boolean,
  expands: boolean,
): Difference | undefined {
  const writeOut = "Replace the reference with its value, or set the variable in the environment.";
  if (!expands && text.includes("${"))
    return ["the variable reference is not expanded here, but a shell would expand it", writeOut];
  // In C:\$Recycle.Bin, a shell also keeps the dollar sign.
  if (/\$[\w$@*#?!-]/.test(isWindowsPath ? text.replaceAll("\\$", "") : text))
    return [
      "$NAME is not expanded here, but a shell would expand it",
      expands ? "Put the name in braces." : writeOut,
    ];
  if (/\$\(|`/.test(text))
    return [
      "the command is not run here, but a shell would run it",
      "Set the variable in the environment.",
    ];
  if (expands && text.includes("\\${"))
    return [
      "a backslash does not prevent a variable from being expanded",
      "In a path, use / instead.",
    ];
  return undefined;
}

/** Finds a character that a shell or dotenv would treat as syntax. */
function syntaxDifference(
  { isFileName }: ValueUse,
  entry: EnvEntry,
  text: string,
  isWindowsPath: boolean,
): Difference | undefined {
  const { raw, isQuoted, isExported } = entry;
  if (raw[0] === '"' && !isFileName && !/^[A-Za-z]:\\/.test(text) && /\\[nr]/.test(text))
    return [
      "the backslash is kept here, but dotenv would read a line break",
      "For a line break, continue the quoted value on the next line.",
    ];
  if (!isQuoted && /^[[{]/.test(text) && /[[{,]$/.test(text))
    return ["the value is unquoted, so only its first line is read", SPAN_LINES];
  if (!isQuoted && /\s\\$/.test(text))
    return ["the backslash is kept here, but a shell would continue on the next line", SPAN_LINES];
  if (!isQuoted && typeof tryParseJson(text) === "object") return undefined;
  if (/\\["']/.test(text) || (!isWindowsPath && !isFileName && /\\(?:[$\\\n ]|$)/.test(text)))
    return [
      "the backslash is kept here, but a shell would treat it as an escape",
      "Remove it, and put the value in a different kind of quotes.",
    ];
  if (isQuoted ? text.includes(raw.charAt(0)) : /(["']).*\1/.test(text))
    return [
      "the inner quotes are kept here, but a shell would remove them",
      "Put one pair of quotes around the whole value.",
    ];
  if (!isQuoted && !isFileName && /(?:^|:)~(?:\/|:|$)/.test(text))
    return [
      "~ is not expanded here, but a shell would expand it to your home directory",
      "Use the full path.",
    ];
  if (isExported && !isQuoted && /\s[A-Za-z_]\w*=/.test(text))
    return [
      "the rest of the line is part of the value here, but a shell would see another variable",
      "Put each variable on its own line.",
    ];
  return undefined;
}

export function findWarning(
  use: ValueUse,
  entry: EnvEntry,
  { text, isLiteral }: EnvValue,
  expands: boolean,
): Problem | undefined {
  if (isLiteral) return undefined;
  const isWindowsPath = WINDOWS_PATH.test(text.slice(0, 1000));
  const [cause, remedy] = text.startsWith("encrypted:")
    ? [
        "the value looks encrypted, and is not decrypted",
        "Run the program with dotenvx, which decrypts it.",
      ]
    : (expansionDifference(entry.raw[0] === "`" ? entry.raw : text, isWindowsPath, expands) ??
      syntaxDifference(use, entry, text, isWindowsPath) ??
      []);
  if (cause === undefined) return undefined;
  const advice = `${remedy} To use the text literally,`;
  const hint = `${advice} put it in single quotes.`;
  const example = quotedHint(entry, text)?.replace("Try", `${advice} write`);
  return { ...warningProblem("env-dialect", cause, example ?? hint), redacted: { hint } };
}
