// Text as one word of a POSIX shell.

import { TERMINAL_CONTROLS } from "./text.js";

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
