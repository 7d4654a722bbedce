// Takes known secrets out of text, in the forms that our messages give them.

import { MASK } from "./diagnostic.js";
import { printable } from "./text.js";

/** A text shorter than this is in too many others by chance. Its own row still masks it. */
const MIN_LENGTH = 4;

export type Mask = (text: string) => string;

function escapedForms(secret: string): string[] {
  const quoted = secret.replaceAll("'", "'\\''");
  return [secret, printable(secret), printable(quoted), JSON.stringify(secret).slice(1, -1)];
}

/** A long value is cut short at a "…", perhaps in the middle of a secret. */
function maskTruncated(part: string, form: string): string {
  for (let length = Math.min(form.length, part.length, 2000); length >= MIN_LENGTH; length--)
    if (part.endsWith(form.slice(0, length))) return part.slice(0, -length) + MASK;
  return part;
}

export function createMask(secrets: Iterable<string>): Mask {
  const forms = [...new Set([...secrets].flatMap(escapedForms))]
    .filter(({ length }) => length >= MIN_LENGTH)
    .sort((a, b) => b.length - a.length);
  return (text) =>
    forms.reduce((masked, form) => {
      const parts = masked.replaceAll(form, MASK).split("…");
      return parts
        .map((part, at) => (at < parts.length - 1 ? maskTruncated(part, form) : part))
        .join("…");
    }, text);
}
