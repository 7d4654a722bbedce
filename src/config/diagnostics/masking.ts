// Masks known secrets, and the passwords in URLs, in the user's text.

import { groupBy } from "../../system/collections.js";
import { MASK } from "./diagnostic.js";

/** A shorter secret would match unrelated text. It is still masked in its own parameter. */
const MIN_LENGTH = 4;
/** These only say that a secret is on or off, and are in many other values. */
const JSON_LITERAL = /^(null|true|false)$/;

export type Mask = (text: string) => string;

/**
 * A password may contain "@" and "/", so it ends at the last "@" of the URL that does not start a
 * name such as `/@scope`. In `host:80/a@b`, the colon starts a port instead.
 */
const USER_AND_PASSWORD =
  /(:\/\/[^\s:/[]{0,256}:)(?!\d+\/)(?:(?:(?!:\/\/)[^\s"]){0,1024}[^/\s]|[^/\n]{1,1024}|\S{1,1024}?)(?=@)/g;
const PASSWORD_IN_QUERY = /([?&;](?:password|passwd|pwd)=)[^\s&;"]+/gi;

export function maskUrls(text: string): string {
  if (!text.includes("://")) return text;
  return text.replace(USER_AND_PASSWORD, `$1${MASK}`).replace(PASSWORD_IN_QUERY, `$1${MASK}`);
}

/** The secrets are indexed by their start and their length, so that their number hardly matters. */
export function createMask(secrets: Iterable<string>): Mask {
  const forms = new Set(
    [...secrets]
      // The text of an object is JSON.
      .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)])
      .filter((form) => form.length >= MIN_LENGTH && !JSON_LITERAL.test(form)),
  );
  if (forms.size === 0) return maskUrls;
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
    return maskUrls(masked + text.slice(end));
  };
}
