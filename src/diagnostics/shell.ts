// Text as one word of a shell.

import { hasPosixShell } from "../system/platform.js";
import { printable, TERMINAL_CONTROLS } from "./text.js";

export function shellWord(text: string): string {
  // zsh expands a leading "=".
  if (/^[\w@%+:,./-][\w@%+:,./=-]*$/.test(text)) return text;
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function shellLine(words: readonly string[]): string {
  return words.map(shellWord).join(" ");
}

/** A shell line whose control characters, which quotes would leave live, come from `printf`. */
export function inertShellLine(words: readonly string[]): string {
  const octal = (run: string): string =>
    Array.from(Buffer.from(run), (byte) => `\\${byte.toString(8)}`).join("");
  // They stand only inside single quotes.
  return shellLine(words).replace(TERMINAL_CONTROLS, (run) => `'"$(printf '${octal(run)}')"'`);
}

/**
 * Double quotes are the ones that cmd.exe and PowerShell both read. What PowerShell would run inside
 * them gets its escape, which cmd.exe leaves as harmless text.
 */
function windowsWord(text: string): string {
  // PowerShell takes a bare "--" for itself, and cuts -a.b apart.
  if (/^(?!--$|-[^-].*[.:])[\w+:./\\-][\w@+:./\\=-]*$/.test(text)) return text;
  const escaped = printable(text)
    .replace(/[`“”„]|\$(?=[^\s"])/g, "`$&")
    .replace(/(?<!\\)(\\*)("|$)/g, "$1$1$2$2");
  return `"${escaped}"`;
}

/** A word for a hint, as the user's own shell takes it. */
export function pasteWord(text: string): string {
  return hasPosixShell() ? shellWord(text) : windowsWord(text);
}

export function pasteLine(words: readonly string[]): string {
  return words.map(pasteWord).join(" ");
}

/** The same, with no control character left live. */
export function inertPasteLine(words: readonly string[]): string {
  return hasPosixShell() ? inertShellLine(words) : pasteLine(words);
}

/** The `set` of cmd.exe would keep any quotes. */
export function assignment(variable: string, text: string, isInFile: boolean): string {
  return `${variable}=${isInFile || hasPosixShell() ? shellWord(text) : text}`;
}

/** An expression of PowerShell for a text. It is in ASCII, so that no code page can change it. */
export function powerShellText(text: string): string {
  const pieces = Array.from(text.matchAll(/([ -~]+)|[^ -~]/g), ([unit, plain]) =>
    plain ? `'${plain.replaceAll("'", "''")}'` : `[char]0x${unit.charCodeAt(0).toString(16)}`,
  );
  return /^[ -~]*$/.test(text) ? (pieces[0] ?? "''") : `(-join @(${pieces.join(", ")}))`;
}

/** npm starts a command through a PowerShell script, whose arguments that shell has changed. */
export const LOST_COMMAS = "PowerShell turns commas into blanks, unless the argument is in quotes";
export const LOST_DASHES = 'PowerShell drops a bare --, so there write "--" in quotes.';
