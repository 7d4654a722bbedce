import type { Environment } from "../../system/platform.js";
import { STDERR, usesColor, write } from "../../system/terminal.js";
import { type Diagnostic, MAX_SHOWN } from "./diagnostic.js";
import { displayWidth, printable } from "./text.js";

/** The start of the URL of our shared files. In a bundle, it is the bundle's. */
const ownFiles = (): string => String(import.meta.url).replace(/engine\.js$/, "");

/** The frames of the user's own files. The lines of the message are left out, as they are not masked. */
function framesOf(thrown: unknown): string[] {
  const { stack = "", message = "" } = Object(thrown);
  const lines = String(stack)
    .split(String(message) || "\0")
    .at(-1)!
    .split("\n");
  const frames = lines.filter((line) => /^ +at .*:\d+:\d+\)?$/.test(line));
  const end = frames.findIndex((frame) => frame.includes(ownFiles()));
  return frames
    .slice(0, end < 0 ? undefined : end)
    .filter((frame) => !/[ (]node:|[/\\]node_modules[/\\]/.test(frame))
    .map((frame) => frame.replace(/\?fresh=\w+/, ""));
}

function textOf(diagnostics: readonly Diagnostic[], color: boolean, hasFrames: boolean): string {
  let text = "";
  for (const diagnostic of diagnostics.slice(0, MAX_SHOWN)) {
    const { severity = "error", message, excerpt, hint } = diagnostic;
    const paint = (part: string): string =>
      color ? `\x1b[1;${severity === "error" ? 31 : 33}m${part}\x1b[0m` : part;
    text += `${paint(`${severity}:`)} ${printable(message)}\n`;
    if (excerpt) {
      const { before, marked, after } = excerpt;
      const carets = "^".repeat(Math.max(1, displayWidth(marked)));
      text += `    ${printable(before + marked + after)}\n`;
      text += `    ${" ".repeat(displayWidth(before))}${paint(carets)}\n`;
    }
    for (const frame of hasFrames ? framesOf(diagnostic.cause) : [])
      text += `${printable(frame)}\n`;
    if (hint) text += `  ${printable(hint)}\n`;
  }
  const unshown = diagnostics.length - MAX_SHOWN;
  return unshown > 0 ? `${text}… and ${unshown} more\n` : text;
}

/** Formats the first 20 diagnostics for a terminal. The text is plain unless `color` is true. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  options: { color?: boolean } = {},
): string {
  return textOf(diagnostics, options.color === true, false);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], env: Environment = {}): void {
  if (diagnostics.length === 0) return;
  write(STDERR, textOf(diagnostics, usesColor(STDERR, env), true));
}
