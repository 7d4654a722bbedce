// Texts that are glued from a parser's own tokens and from noise, and what any result must be like.

import assert from "node:assert/strict";
import fc from "fast-check";
import { formatDiagnostics } from "runparams";

export const POISON = ["__proto__", "constructor", "prototype", "toString"];

export function glued(tokens, maxLength = 7) {
  const token = fc.oneof(
    { arbitrary: fc.constantFrom(...tokens), weight: 12 },
    fc.constantFrom(...POISON),
    fc.string({ unit: "binary", maxLength: 2 }),
    fc.constant("\ud800"),
  );
  return fc.array(token, { maxLength, size: "max" }).map((parts) => parts.join(""));
}

export const mutated = (text, tokens) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(30), glued(tokens, 2)), { maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (result, [at, cut, insert]) => result.slice(0, at) + insert + result.slice(at + cut),
        text,
      ),
    );

/** A result of any status will do, if it can be shown and no message is long. */
export function sound(result) {
  const diagnostics = result.diagnostics ?? result.warnings ?? [];
  assert.ok(formatDiagnostics(diagnostics).length <= 2000 * diagnostics.length);
  assert.ok(result.status !== "error" || diagnostics[0].severity === "error");
  return result;
}
