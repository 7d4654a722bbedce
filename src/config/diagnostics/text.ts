// Makes users' text safe for messages: clipped, and with control characters escaped.

// Control characters, and the invisible ones that reorder or hide what follows.
const UNPRINTABLE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
  /[\0-\x1f\x7f-\xa0\xad\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{1f300}-\u{1faff}]/u;
const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

const CLIP_LENGTH = 100;
const MAX_LISTED = 12;

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (each) => ESCAPES[each] ?? unicodeEscape(each));
}

/** JSON that parses to the same value and is safe to show. */
export function printableJson(value: unknown, indent?: number): string {
  const json = JSON.stringify(value, null, indent) ?? "null";
  return json.replace(UNPRINTABLE, (each) => (each === "\n" ? each : unicodeEscape(each)));
}

export function clip(text: string, length: number = CLIP_LENGTH): string {
  if (text.length <= length) return printable(text);
  return `${printable(text.slice(0, length).replace(/[\ud800-\udbff]$/, ""))}…`;
}

export function oneLine(text: string): string {
  return printable(text.trim().split(/\s+/).join(" "));
}

export function quoted(text: string): string {
  return `"${clip(text)}"`;
}

/** Formats "a, b or c", truncated if there are many. */
export function listOf(names: readonly string[], conjunction: string = "or"): string {
  const first = names.slice(0, MAX_LISTED).map((name) => clip(name));
  const last = names.length > MAX_LISTED ? `${names.length - MAX_LISTED} more` : first.pop();
  return first.length > 0 ? `${first.join(", ")} ${conjunction} ${last}` : (last ?? "");
}

export function displayWidth(text: string): number {
  let width = 0;
  for (const each of text) {
    if (each < "\u0300" || each > "\u036f") width += each > "\u10ff" && WIDE.test(each) ? 2 : 1;
  }
  return width;
}

export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message ?? thrown;
  return typeof message === "object" ? "no reason given" : String(message);
}

export function errorSummary(thrown: unknown): string {
  return clip(messageOf(thrown).split("\n", 1)[0] ?? "", 300);
}

export const TERMINAL_CONTROLS =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
  /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+/g;

/** Escapes terminal control characters, but keeps tabs and line breaks. */
export function escapeControls(text: string): string {
  return text.replace(TERMINAL_CONTROLS, (run) => Array.from(run, unicodeEscape).join(""));
}

/** Formats "1 test" or "2 tests". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
