// Text as one word of a shell.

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

/** A shell line whose control characters, which quotes would leave live, come from `printf`. */
export function safeShellJoin(args: readonly string[]): string {
  const octal = (run: string): string =>
    Array.from(Buffer.from(run), (byte) => `\\${byte.toString(8)}`).join("");
  // They stand only inside single quotes.
  return shellJoin(args).replace(TERMINAL_CONTROLS, (run) => `'"$(printf '${octal(run)}')"'`);
}

/**
 * Double quotes are the ones that cmd.exe and PowerShell both read. What PowerShell would run inside
 * them gets its escape, which cmd.exe leaves as harmless text.
 */
function windowsQuote(text: string): string {
  // PowerShell takes a bare "--" for itself, and cuts -a.b apart.
  if (/^(?!--$|-[^-].*[.:])[\w+:./\\-][\w@+:./\\=-]*$/.test(text)) return text;
  const escaped = printable(text)
    .replace(/[`“”„]|\$(?=[^\s"])/g, "`$&")
    .replace(/(?<!\\)(\\*)("|$)/g, "$1$1$2$2");
  return `"${escaped}"`;
}

/** A word for a hint, as the user's own shell takes it. */
export function quoteForUser(text: string): string {
  return hasPosixShell() ? shellQuote(text) : windowsQuote(text);
}

export function joinForUser(args: readonly string[]): string {
  return args.map(quoteForUser).join(" ");
}

/** The same, with no control character left live. */
export function safeJoinForUser(args: readonly string[]): string {
  return hasPosixShell() ? safeShellJoin(args) : joinForUser(args);
}

/** The `set` of cmd.exe would keep any quotes. */
export function assignment(variable: string, text: string, isInFile: boolean): string {
  return `${variable}=${isInFile || hasPosixShell() ? shellQuote(text) : text}`;
}

/** An expression of PowerShell for a text. It is in ASCII, so that no code page can change it. */
export function powerShellQuote(text: string): string {
  const pieces = Array.from(text.matchAll(/([ -~]+)|[^ -~]/g), ([unit, plain]) =>
    plain ? `'${plain.replaceAll("'", "''")}'` : `[char]0x${unit.charCodeAt(0).toString(16)}`,
  );
  return /^[ -~]*$/.test(text) ? (pieces[0] ?? "''") : `(-join @(${pieces.join(", ")}))`;
}

/** npm starts a command through a PowerShell script, whose arguments that shell has changed. */
export const POWERSHELL_COMMAS =
  "PowerShell turns commas into spaces unless the argument is quoted";
export const POWERSHELL_DASHES = 'PowerShell drops an unquoted --, so write "--" there.';
