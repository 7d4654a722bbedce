// A message keeps the user's text apart from our own words, so that only that text is ever masked.

import { MASK } from "./diagnostic.js";
import { clip, printable, quoted } from "./text.js";

export interface UserText {
  readonly text: string;
  /**
   * A `value` is hidden as a whole wherever it may be a secret. A `name`, such as a key, is only
   * searched for known secrets. So is a `report` from other code, which may quote a value.
   */
  readonly kind: "value" | "name" | "report";
  /** Writes the text, after it was masked. */
  format(text: string): string;
  /** What is written if it is hidden. By default, the mask takes the place of the text. */
  readonly hidden?: string;
}

export type Message = string | UserText | readonly Message[];

/** A tag for a template in which parts may be the user's text. */
export function message(words: TemplateStringsArray, ...parts: Message[]): Message {
  return words.flatMap((word, at) => (at < parts.length ? [word, parts[at]!] : word));
}

export const quotedValue = (text: string): UserText => ({ text, kind: "value", format: quoted });

export const plainValue = (text: string): UserText => ({ text, kind: "value", format: clip });

export const quotedName = (text: string): UserText => ({ text, kind: "name", format: quoted });

export const plainName = (text: string): UserText => ({ text, kind: "name", format: clip });

export const fileName = (text: string): UserText => ({ text, kind: "name", format: printable });

/** The message of a validator or of other code, on one line after a colon. */
export function reportOf(text: string, kind: UserText["kind"] = "report"): UserText {
  const format = (shown: string): string =>
    `: ${clip(
      shown
        .trim()
        .split(/\s*\n\s*/)
        .join(" "),
      1000,
    )}`;
  return { text: text.slice(0, 10_000), kind, format, hidden: "" };
}

/** `show` masks a text of the user's, or returns undefined to hide it. */
export function render(
  part: Message,
  show: (part: UserText) => string | undefined = ({ text }) => text,
): string {
  if (typeof part === "string") return part;
  if (!("format" in part)) return part.map((each) => render(each, show)).join("");
  const text = show(part);
  return text === undefined ? (part.hidden ?? part.format(MASK)) : part.format(text);
}

/** Hides each value, for a message that becomes part of one about another parameter. */
export function withoutValues(part: Message): Message {
  if (typeof part === "string") return part;
  if (!("format" in part)) return part.map(withoutValues);
  return part.kind === "value" ? render(part, () => undefined) : part;
}
