import { hasPosixShell } from "../../system/platform.js";
import { printable, TERMINAL_CONTROLS, unicodeEscape } from "./text.js";

export function shellQuote(text: string): string {
  // zsh expands a leading "=".
  if (/^[\w@%+:,./-][\w@%+:,./=-]*$/.test(text)) return text;
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function shellJoin(args: readonly string[]): string {
  return args.map(shellQuote).join(" ");
}

/** Like `shellJoin`, but control characters come from `printf`, so the line is safe to print. */
export function safeShellJoin(args: readonly string[]): string {
  const octal = (run: string): string =>
    Array.from(Buffer.from(run), (byte) => `\\${byte.toString(8)}`).join("");
  return shellJoin(args).replace(TERMINAL_CONTROLS, (run) => `'"$(printf '${octal(run)}')"'`);
}

/**
 * Double quotes work in both cmd.exe and PowerShell. What PowerShell would expand inside them is
 * escaped with a backtick, which is harmless in cmd.exe.
 */
function windowsQuote(text: string): string {
  // PowerShell consumes an unquoted "--", and splits -a.b in two.
  if (/^(?!--$|-[^-].*[.:])[\w+:./\\-][\w@+:./\\=-]*$/.test(text)) return text;
  const escaped = printable(text)
    .replace(/[`“”„]|\$(?=[^\s"])/g, "`$&")
    .replace(/(?<!\\)(\\*)("|$)/g, "$1$1$2$2");
  return `"${escaped}"`;
}

/** Quotes an argument for the user's shell, so that a hint can be pasted. */
export function quoteForUser(text: string): string {
  return hasPosixShell() ? shellQuote(text) : windowsQuote(text);
}

export function joinForUser(args: readonly string[]): string {
  return args.map(quoteForUser).join(" ");
}

export function safeJoinForUser(args: readonly string[]): string {
  return hasPosixShell() ? safeShellJoin(args) : joinForUser(args);
}

/** Not quoted for cmd.exe, whose `set` would keep the quotes. */
export function assignment(variable: string, text: string, isInFile: boolean): string {
  return `${variable}=${isInFile || hasPosixShell() ? shellQuote(text) : text}`;
}

/** Returns a PowerShell expression in ASCII, so that it works in any code page. */
export function powerShellQuote(text: string): string {
  const pieces = Array.from(text.matchAll(/([ -~]+)|[^ -~]/g), ([unit, plain]) =>
    plain ? `'${plain.replaceAll("'", "''")}'` : `[char]0x${unit.charCodeAt(0).toString(16)}`,
  );
  return /^[ -~]*$/.test(text) ? (pieces[0] ?? "''") : `(-join @(${pieces.join(", ")}))`;
}

/** In PowerShell, npm starts commands through a script, which changes these arguments. */
export const POWERSHELL_COMMAS =
  "PowerShell turns commas into spaces unless the argument is quoted";
export const POWERSHELL_DASHES = 'PowerShell drops an unquoted --, so write "--" there.';

/** What a shell or dotenv would change between double quotes. */
const SPECIAL_IN_DOUBLE_QUOTES = /["`]|\$(?![\s,./:;%=+)\]}']|$)|\\(?:[$\\\nnr]|$)/;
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
