// The part of a command line that a message shows.

import type { Diagnostic, Origin } from "../../diagnostics/diagnostic.js";
import { pasteWord } from "../../diagnostics/shell.js";
import { shown } from "../../diagnostics/text.js";
import type { CommandLine } from "./command-line.js";

/** An argument with its neighbours. In a table with secrets it stands alone, since any of them may be one. */
export function excerptOf(
  { argv, table }: CommandLine,
  origin: Origin,
): NonNullable<Diagnostic["excerpt"]> {
  const { index = 0, argument = "" } = origin;
  const end = index + (argument.length > (argv[index] ?? "").length ? 2 : 1);
  if (table.hasSecrets) return { before: "", marked: shown(argument), after: "" };
  const line = (from: number, to: number, length: number): string[] =>
    argv.slice(from, to).map((word) => {
      const text = shown(word, length);
      return text === "" || text.includes(" ") ? pasteWord(text) : text;
    });
  const first = Math.max(0, index - 2);
  const before = [...(first > 0 ? ["…"] : []), ...line(first, index, 30), ""];
  const after = ["", ...line(end, end + 1, 30), ...(end + 1 < argv.length ? ["…"] : [])];
  return {
    before: before.join(" "),
    marked: line(index, end, 80).join(" "),
    after: after.join(" "),
  };
}
