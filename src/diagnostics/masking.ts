// Takes known secrets out of text, in the forms that our messages give them.

import { MASK } from "./diagnostic.js";
import { printable } from "./text.js";

/** A text shorter than this is in too many others by chance. Its own row still masks it. */
const SHORTEST = 4;

export type Mask = (text: string) => string;

function formsOf(secret: string): string[] {
  const quoted = secret.replaceAll("'", "'\\''");
  return [secret, printable(secret), printable(quoted), JSON.stringify(secret).slice(1, -1)];
}

/** A long value is cut short at a "…", perhaps in the middle of a secret. */
function withoutCutStart(part: string, form: string): string {
  for (let length = Math.min(form.length, part.length, 2000); length >= SHORTEST; length--)
    if (part.endsWith(form.slice(0, length))) return part.slice(0, -length) + MASK;
  return part;
}

export function maskFor(secrets: Iterable<string>): Mask {
  const forms = [...new Set([...secrets].flatMap(formsOf))]
    .filter(({ length }) => length >= SHORTEST)
    .sort((a, b) => b.length - a.length);
  return (text) =>
    forms.reduce((masked, form) => {
      const parts = masked.replaceAll(form, MASK).split("…");
      return parts
        .map((part, at) => (at < parts.length - 1 ? withoutCutStart(part, form) : part))
        .join("…");
    }, text);
}
