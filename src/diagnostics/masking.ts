// Masks known secrets in text, including the escaped forms that our messages use.

import { MASK } from "./diagnostic.js";
import { printable } from "./text.js";

/** A shorter secret would match unrelated text. It is still masked in its own parameter. */
const MIN_LENGTH = 4;

export type Mask = (text: string) => string;

function escapedForms(secret: string): string[] {
  const quoted = secret.replaceAll("'", "'\\''");
  return [secret, printable(secret), printable(quoted), JSON.stringify(secret).slice(1, -1)];
}

/** `clip` may have truncated a value in the middle of a secret. */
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
