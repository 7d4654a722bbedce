// Fits text to a terminal.

import { displayWidth, printable } from "../diagnostics/text.js";

/** Cuts a word that no line could hold. */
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

/** Lays words out in lines: the first after `lead`, the others after `indent` blanks. */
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

/** Wraps a text, keeping its own line breaks. */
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

/** Terms with their texts beside them, or below them where there is no room. */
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
