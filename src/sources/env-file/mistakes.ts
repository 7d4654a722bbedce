// Finds what is wrong with the line of one of the table's variables, and what other tools read otherwise.

import type { Row } from "../../table/row.js";
import type { Problem } from "../../values/value-type.js";
import { writeHint } from "../setting.js";
import type { Entry } from "./entries.js";
import { type EnvValue, envFileValue } from "./quoting.js";

function syntaxFault(cause: string, advice: string | undefined): Problem {
  return { severity: "error", code: "file-syntax", cause, advice };
}

function spelled(row: Row, { variable }: Entry, text: string): string | undefined {
  return row.secret ? undefined : writeHint(`${variable}=${envFileValue(text)}`);
}

export function faultOf(row: Row, entry: Entry, { isLiteral }: EnvValue): Problem | undefined {
  const { variable, raw, isQuoted } = entry;
  if (variable === undefined) {
    const cause = "this line is no assignment that a .env file can have";
    return syntaxFault(cause, `Write it as ${row.variable}=VALUE`);
  }
  if (isQuoted || (isLiteral && raw[0] === "'")) return undefined;
  if (/^["'`]/.test(raw)) {
    return syntaxFault(
      "the value's quote is not closed at the end of a line",
      "Put one pair of quotes around the whole value.",
    );
  }
  const hash = raw.indexOf("#");
  if (hash < 0 || /\s/.test(raw[hash - 1] ?? "")) return undefined;
  const whole = raw.split(/\s#/, 1)[0]!.trim();
  return syntaxFault(
    'an unquoted "#" starts a comment, which cuts the value short',
    spelled(row, entry, whole) ?? "Quote the value.",
  );
}

/** Gives the cause, and how to get what the other tool would read. */
function differenceOf(
  row: Row,
  entry: Entry,
  text: string,
  expands: boolean,
): [string, string] | undefined {
  if (text.startsWith("encrypted:"))
    return [
      "it looks encrypted, and is read as it stands",
      "Run the program under dotenvx, which sets the variable.",
    ];
  if (!expands && /\$\{[A-Za-z_]/.test(text))
    return [
      "the variable in it is not expanded, as a shell would",
      "Write its value out, or set this in the environment.",
    ];
  if (/\$[A-Z_][A-Z\d_]/.test(text)) {
    const way = expands
      ? "Put its name in braces."
      : "Write its value out, or set this in the environment.";
    return ["the $NAME in it is not expanded, as a shell would", way];
  }
  if (/\$\(.*\)/.test(text.slice(0, 1000)))
    return ["the command in it is not run, as a shell would", "Set this in the environment."];
  if (expands && text.includes("\\${"))
    return [
      "a backslash does not keep a variable from being expanded",
      "In a path, use / instead.",
    ];
  const isFileName = row.spec.file || row.kind === "path" || row.kind === "loggers";
  if (entry.raw[0] === '"' && !isFileName && /\\[nr]/.test(text))
    return [
      "its backslash stays, where dotenv reads a line break",
      "For a line break, let the quotes span lines.",
    ];
  if (entry.isExported && !entry.isQuoted && /\s[A-Za-z_]\w*=/.test(text))
    return [
      "it takes all the rest of its line, where a shell sees another variable",
      "Give each variable a line of its own.",
    ];
  return undefined;
}

export function doubtOf(
  row: Row,
  entry: Entry,
  { text, isLiteral }: EnvValue,
  expands: boolean,
): Problem | undefined {
  const [cause, way] = (!isLiteral && differenceOf(row, entry, text, expands)) || [];
  if (cause === undefined) return undefined;
  const keeping =
    spelled(row, entry, text)?.replace("Write", "write") ?? "put it in single quotes.";
  return {
    severity: "warning",
    code: "env-dialect",
    cause,
    advice: `${way} To keep the text, ${keeping}`,
  };
}
