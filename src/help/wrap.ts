import { displayWidth, printable } from "../diagnostics/text.js";

/** Splits a word that is wider than a line. */
function fragments(word: string, width: number): string[] {
  if (displayWidth(word) <= width) return [word];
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

/** Prints each description next to its term, or below it if there is no room. */
export function definitions(
  entries: readonly (readonly [term: string, text: string])[],
  columns: number,
  termWidth: number,
): string {
  const indent = termWidth + 4 > columns * 0.55 ? 8 : termWidth + 4;
  const lines = entries.map(([term, text]) => {
    const lead = `  ${term}`;
    if (lead.length + 2 <= indent) return wrap(text, columns, lead.padEnd(indent), indent);
    const margin = " ".repeat(lead.length - term.trimStart().length);
    const below = text && wrap(text, columns, " ".repeat(indent), indent);
    return wrap(term, columns, margin, margin.length) + below;
  });
  return lines.join("");
}
