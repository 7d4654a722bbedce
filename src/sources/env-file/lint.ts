// Finds what is wrong with a line that the table needs, and what other tools read otherwise.

import { tryHint } from "../../diagnostics/diagnostic.js";
import type { Problem } from "../../values/value-type.js";
import type { EnvEntry } from "./entries.js";
import { type EnvValue, envFileValue } from "./quoting.js";

/** What the value of a line is for. */
export interface ValueUse {
  variable: string | undefined;
  secret: boolean;
  isFileName: boolean;
}

type Difference = [cause: string, way: string];

const WINDOWS_PATH = /(?:^|[,;= ])(?:[A-Za-z]:|\.{0,2})\\|^[\w. -]+(?:\\[\w. -]+)+\\?$/;
const SPAN_LINES = "Put one pair of quotes around all its lines.";

function syntaxError(cause: string, hint: string | undefined): Problem {
  return { severity: "error", code: "file-syntax", cause, hint };
}

function quotedHint(
  { secret }: ValueUse,
  { variable }: EnvEntry,
  text: string,
): string | undefined {
  return secret ? undefined : tryHint(`${variable}=${envFileValue(text)}`);
}

export function findError(
  use: ValueUse,
  entry: EnvEntry,
  { text, isLiteral }: EnvValue,
): Problem | undefined {
  const { variable, raw, isQuoted } = entry;
  if (variable === undefined) {
    const cause = "this line is no assignment that a .env file can have";
    return syntaxError(cause, `Write it as ${use.variable}=VALUE`);
  }
  if (isQuoted || (isLiteral && raw[0] === "'")) return undefined;
  if (/^["'`]/.test(raw)) {
    return syntaxError(
      "the value's quote is not closed at the end of a line",
      "Put one pair of quotes around the whole value.",
    );
  }
  if (/^-----BEGIN [A-Z\d ]+-----$/.test(text))
    return syntaxError("without quotes, the key is cut to its first line", SPAN_LINES);
  const hash = raw.indexOf("#");
  if (hash < 0 || /\s/.test(raw[hash - 1] ?? "")) return undefined;
  const whole = raw.split(/\s#/, 1)[0]!.trim();
  return syntaxError(
    'an unquoted "#" starts a comment, which cuts the value short',
    quotedHint(use, entry, whole) ?? "Quote the value.",
  );
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

/** What a shell or dotenv-expand would put in the place of a part. */
function expansionDifference(
  text: string,
  isWindowsPath: boolean,
  expands: boolean,
): Difference | undefined {
  const writeOut = "Write its value out, or set this in the environment.";
  if (!expands && text.includes("${"))
    return ["the variable in it is not expanded, as a shell would", writeOut];
  // In C:\$Recycle.Bin, a shell too keeps the dollar.
  if (/\$[\w$@*#?!-]/.test(isWindowsPath ? text.replaceAll("\\$", "") : text))
    return [
      "the $NAME in it is not expanded, as a shell would",
      expands ? "Put its name in braces." : writeOut,
    ];
  if (/\$\(|`/.test(text))
    return ["the command in it is not run, as a shell would", "Set this in the environment."];
  if (expands && text.includes("\\${"))
    return [
      "a backslash does not keep a variable from being expanded",
      "In a path, use / instead.",
    ];
  return undefined;
}

/** What a shell or dotenv would take for a mark of its own, and not for text. */
function syntaxDifference(
  { isFileName }: ValueUse,
  entry: EnvEntry,
  text: string,
  isWindowsPath: boolean,
): Difference | undefined {
  const { raw, isQuoted, isExported } = entry;
  if (raw[0] === '"' && !isFileName && !/^[A-Za-z]:\\/.test(text) && /\\[nr]/.test(text))
    return [
      "its backslash stays, where dotenv reads a line break",
      "For a line break, let the quotes span lines.",
    ];
  if (!isQuoted && /^[[{]/.test(text) && /[[{,]$/.test(text))
    return ["without quotes, it ends with its first line", SPAN_LINES];
  if (!isQuoted && isJson(text)) return undefined;
  if (/\\["']/.test(text) || (!isWindowsPath && !isFileName && /\\(?:[$\\\n ]|$)/.test(text)))
    return [
      "its backslash stays, where a shell takes it for an escape",
      "Leave it out, and put the value in other quotes.",
    ];
  if (isQuoted ? text.includes(raw.charAt(0)) : /(["']).*\1/.test(text))
    return [
      "the quotes inside it stay, where a shell takes them off",
      "Put one pair of quotes around the whole value.",
    ];
  if (!isQuoted && !isFileName && /(?:^|:)~(?:\/|:|$)/.test(text))
    return ["the ~ in it is not your home folder, as in a shell", "Write the folder out."];
  if (isExported && !isQuoted && /\s[A-Za-z_]\w*=/.test(text))
    return [
      "it takes all the rest of its line, where a shell sees another variable",
      "Give each variable a line of its own.",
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
        "it looks encrypted, and is read as it stands",
        "Run the program under dotenvx, which sets the variable.",
      ]
    : (expansionDifference(entry.raw[0] === "`" ? entry.raw : text, isWindowsPath, expands) ??
      syntaxDifference(use, entry, text, isWindowsPath) ??
      []);
  if (cause === undefined) return undefined;
  const keeping =
    quotedHint(use, entry, text)?.replace("Write", "write") ?? "put it in single quotes.";
  return {
    severity: "warning",
    code: "env-dialect",
    cause,
    hint: `${remedy} To keep the text, ${keeping}`,
  };
}
