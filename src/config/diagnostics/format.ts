import type { Environment } from "../../system/platform.js";
import { STDERR, usesColor, write } from "../../system/terminal.js";
import { type Diagnostic, MAX_SHOWN } from "./diagnostic.js";
import { displayWidth, printable } from "./text.js";

/** Formats the first 20 diagnostics for a terminal. The text is plain unless `color` is true. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  options: { color?: boolean } = {},
): string {
  let text = "";
  for (const diagnostic of diagnostics.slice(0, MAX_SHOWN)) {
    const { severity = "error", message, excerpt, hint } = diagnostic;
    const paint = (part: string): string =>
      options.color ? `\x1b[1;${severity === "error" ? 31 : 33}m${part}\x1b[0m` : part;
    text += `${paint(`${severity}:`)} ${printable(message)}\n`;
    if (excerpt) {
      const { before, marked, after } = excerpt;
      const carets = "^".repeat(Math.max(1, displayWidth(marked)));
      text += `    ${printable(before + marked + after)}\n`;
      text += `    ${" ".repeat(displayWidth(before))}${paint(carets)}\n`;
    }
    if (hint) text += `  ${printable(hint)}\n`;
  }
  const unshown = diagnostics.length - MAX_SHOWN;
  return unshown > 0 ? `${text}… and ${unshown} more\n` : text;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], env: Environment = {}): void {
  if (diagnostics.length === 0) return;
  write(STDERR, formatDiagnostics(diagnostics, { color: usesColor(STDERR, env) }));
}
