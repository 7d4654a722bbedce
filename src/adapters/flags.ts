// Picks our flags out of a runner's command line. The project's own stand there too, so a word
// counts as ours only if it can hardly be anything else.

import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { nearest } from "../diagnostics/suggest.js";
import { listed, shown } from "../diagnostics/text.js";
import { looksLikeFlag } from "../syntax/tokens.js";
import type { CompiledTable } from "../table/compiled.js";
import { accepts, mendText, type Row, takesAnything } from "../table/param.js";

/** Mocha's own flags that would pass for ours. Its short flags are all its own. */
const MOCHA_FLAGS = new Set(["color", "help", "version"]);

export interface SplitLine {
  ours: string[];
  /** The rows that those set. */
  rows: Set<Row>;
  /** The command line without our flags and their values. */
  others: string[];
  /** A word follows a flag of ours, so Mocha may have misread which words are files. */
  mayHideFiles: boolean;
  warnings: Diagnostic[];
}

/** `value` is what follows "=". Without one, the next word may be the value. */
function fits(row: Row, value: string | undefined, next: string | undefined): boolean {
  if (value === undefined && row.optional) return true;
  const text = value ?? next;
  return text !== undefined && mendText(row, text) !== undefined;
}

/** The rows that a name starts, or else nearly spells. */
function rowsMeant({ flags }: CompiledTable, name: string): readonly Row[] {
  const begun = flags.matching(name);
  if (begun.length > 0) return begun;
  const near = nearest(name, flags.names(), 2).filter((each) => !MOCHA_FLAGS.has(each));
  return near.flatMap((each) => flags.exact(each) ?? []);
}

/** Warns of a shortened flag that is left to the project, where it looks much like one of ours. */
function doubtAbout(word: string, rows: readonly Row[], value: string | undefined): Diagnostic[] {
  const isPicky = (row: Row): boolean => row.kind === "custom" || !takesAnything(row);
  const likely =
    rows.length === 1
      ? rows
      : rows.filter(
          (row) => isPicky(row) && (value === undefined ? row.optional : accepts(row, value)),
        );
  if (likely.length === 0) return [];
  const message = `${shown(word)} is taken for a flag of the project's own, so runparams ignores it`;
  const hint = `If it is meant for runparams, write ${listed(likely.map((row) => row.flag))} in full.`;
  return [warning("unknown-flag", message, hint)];
}

/** Without `joinsOptional`, the word after a flag that may stand bare stays a word, as in Boost.Test. */
export function splitLine(
  table: CompiledTable,
  argv: readonly string[],
  joinsOptional: boolean = true,
): SplitLine {
  const line: SplitLine = {
    ours: [],
    rows: new Set(),
    others: [],
    mayHideFiles: false,
    warnings: [],
  };
  let valueIndex = -1;
  for (const [index, word] of argv.entries()) {
    if (index === valueIndex) continue;
    const [, negation, typed = "", value] = /^--(no[-_])?([^=]{2,})(?:=(.*))?$/s.exec(word) ?? [];
    const name = table.flags.exact(typed.replaceAll("-", "_")) ? typed.replaceAll("-", "_") : typed;
    const following = argv[index + 1];
    const next = following === undefined || looksLikeFlag(following) ? undefined : following;
    const rows = name === "" || MOCHA_FLAGS.has(name) ? [] : rowsMeant(table, name);
    const [row] = rows;
    const isOurs = table.flags.exact(typed) || (row && rows.length === 1 && fits(row, value, next));
    if (!row || !isOurs) {
      line.others.push(word);
      if (table.flags.matching(typed).length > 0)
        line.warnings.push(...doubtAbout(word, rows, value));
      continue;
    }
    // When Mocha 11 starts a second process, it writes --name=value again as two words.
    const isFollowed = value === undefined && next !== undefined;
    const isApart = isFollowed && !negation && (!row.optional || accepts(row, next));
    const flag =
      name === typed
        ? word
        : `--${negation ? "no_" : ""}${name}${value === undefined ? "" : `=${value}`}`;
    if (isApart && row.optional && !joinsOptional) line.ours.push(flag, next);
    else line.ours.push(isApart ? `${flag}=${next}` : flag);
    line.rows.add(row);
    if (isApart) valueIndex = index + 1;
    if (isFollowed) line.mayHideFiles = true;
  }
  return line;
}
