import { displayWidth, printable } from "../diagnostics/text.js";

export interface Layout {
  columns: number;
  /** Makes text bold, if the output is a terminal. */
  bold(text: string): string;
}

export function layoutFor(columns: number = 80, color: boolean = false): Layout {
  return {
    columns: Math.max(20, columns),
    bold: (text) => (color ? `\x1b[1m${text}\x1b[0m` : text),
  };
}

/** Splits a word that is wider than a line, unless it is a URL, a path or a glob. */
function fragments(word: string, width: number): string[] {
  if (displayWidth(word) <= width || /[/\\*?]|\{.*,.*\}/.test(word)) return [word];
  const parts = [""];
  let used = 0;
  for (const character of word) {
    used += displayWidth(character);
    if (used > width) {
      parts.push("");
      used = displayWidth(character);
    }
    parts[parts.length - 1] += character;
  }
  return parts;
}

/** Fills lines with words. The first line starts with `lead`, and the others are indented. */
export function fill(words: readonly string[], columns: number, lead = "", indent = 0): string {
  let text = lead;
  let used = displayWidth(lead);
  let gap = "";
  for (const word of words.flatMap((each) => fragments(each, Math.max(2, columns - indent)))) {
    if (used > indent && used + gap.length + displayWidth(word) > columns) {
      text = `${gap ? text : text.trimEnd()}\n${" ".repeat(indent)}`;
      [used, gap] = [indent, ""];
    }
    text += gap + word;
    used += gap.length + displayWidth(word);
    gap = " ";
  }
  return `${text.trimEnd()}\n`;
}

export function wrap(text: string, columns: number, lead = "", indent = 0): string {
  const lines = text.split(/\r?\n/).map((line, index) => {
    const words = line
      .split(/[ \t]+/)
      .filter(Boolean)
      .map(printable);
    return fill(words, columns, index === 0 ? lead : " ".repeat(indent), indent);
  });
  return lines.join("");
}

/** Makes each line bold, except for its indentation. */
function emphasize(text: string, bold: Layout["bold"]): string {
  return text.replace(/\S.*/g, (line) => bold(line));
}

export function heading(text: string, { columns, bold }: Layout): string {
  return emphasize(wrap(text, columns), bold);
}

/** Prints each description next to its term, or below it if there is no room. */
export function definitions(
  entries: readonly (readonly [term: string, text: string])[],
  { columns, bold }: Layout,
  termWidth: number,
): string {
  const indent = termWidth + 4 > columns * 0.55 ? 8 : termWidth + 4;
  const lines = entries.map(([term, text]) => {
    const lead = `  ${term}`;
    if (lead.length + 2 <= indent)
      return (
        emphasize(lead, bold) + wrap(text, columns, lead.padEnd(indent), indent).slice(lead.length)
      );
    const margin = " ".repeat(lead.length - term.trimStart().length);
    const below = text && wrap(text, columns, " ".repeat(indent), indent);
    return emphasize(wrap(term, columns, margin, margin.length), bold) + below;
  });
  return lines.join("");
}

/** Like `wrap`, but each line also keeps its own indentation, as the items of a list need. */
export function wrapIndented(text: string, columns: number, indent: number): string {
  const lines = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => {
      const margin = Math.min(indent + line.search(/[^ ]|$/), Math.floor(columns / 2));
      return wrap(line, columns, " ".repeat(margin), margin);
    });
  return lines.join("");
}
