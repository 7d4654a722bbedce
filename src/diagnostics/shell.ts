import { hasPosixShell } from "../system/platform.js";
import { printable, TERMINAL_CONTROLS } from "./text.js";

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
