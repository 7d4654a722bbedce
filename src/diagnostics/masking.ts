// Masks known secrets in text, including the escaped forms that our messages use.

import { groupBy } from "../system/collections.js";
import { MASK } from "./diagnostic.js";
import { printable } from "./text.js";

/** A shorter secret would match unrelated text. It is still masked in its own parameter. */
const MIN_LENGTH = 4;
/** These only say that a secret is on or off, and are in many other values. */
const JSON_LITERAL = /^(null|true|false)$/;
const MAX_CLIPPED_LENGTH = 2000;

export type Mask = (text: string) => string;

export const NO_MASK: Mask = (text) => text;

function escapedForms(secret: string): string[] {
  const quoted = secret.replaceAll("'", "'\\''");
  return [secret, printable(secret), printable(quoted), JSON.stringify(secret).slice(1, -1)];
}

/** `clip` may have truncated a value in the middle of a secret. */
function maskTruncated(part: string, byStart: ReadonlyMap<string, string[]>): string {
  for (
    let at = Math.max(0, part.length - MAX_CLIPPED_LENGTH);
    at + MIN_LENGTH <= part.length;
    at++
  ) {
    const forms = byStart.get(part.slice(at, at + MIN_LENGTH));
    if (forms?.some((form) => form.startsWith(part.slice(at)))) return part.slice(0, at) + MASK;
  }
  return part;
}

/** The secrets are indexed by their start and their length, so that their number hardly matters. */
export function createMask(secrets: Iterable<string>): Mask {
  const forms = new Set(
    [...secrets]
      .flatMap(escapedForms)
      .filter((form) => form.length >= MIN_LENGTH && !JSON_LITERAL.test(form)),
  );
  if (forms.size === 0) return NO_MASK;
  const byStart = groupBy(forms, (form) => form.slice(0, MIN_LENGTH));
  const lengths = new Map(
    Array.from(byStart, ([start, all]) => [
      start,
      [...new Set(all.map(({ length }) => length))].sort((a, b) => b - a),
    ]),
  );
  return (text) => {
    let masked = "";
    let end = 0;
    for (let at = 0; at + MIN_LENGTH <= text.length; at++) {
      const length = lengths
        .get(text.slice(at, at + MIN_LENGTH))
        ?.find(
          (each) =>
            at + each > end && at + each <= text.length && forms.has(text.slice(at, at + each)),
        );
      if (length === undefined) continue;
      // Secrets that overlap share one mask.
      if (at >= end) masked += text.slice(end, at) + MASK;
      end = at + length;
    }
    const parts = (masked + text.slice(end)).split("…");
    return parts
      .map((part, at) => (at < parts.length - 1 ? maskTruncated(part, byStart) : part))
      .join("…");
  };
}
