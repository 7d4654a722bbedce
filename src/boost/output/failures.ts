// Turns the errors in a log into failures, with the types that Boost.Test uses in its JUnit files.

import { clip } from "../../diagnostics/text.js";
import type { Failure } from "../../run/results.js";

/** The file, the kind, the unit and the message of a warning or an error in the text log. */
export const ENTRY = /^(?:(.*?)[(:]\d+\)?: )?(warning|error|fatal error): in "(.*?)": (.*)/s;
export const SIGNAL = /^(signal: |memory access violation)/;

/** Later failures of a unit become part of the text of the last one. */
const MAX_FAILURES = 50;
const MAX_MESSAGE_LENGTH = 500;

function typeOf(tag: string, message: string): string {
  if (tag !== "Exception") return tag === "Error" ? "assertion error" : "fatal error";
  if (/timeout while executing/.test(message)) return "execution timeout";
  return SIGNAL.test(message) ? "system error" : "uncaught exception";
}

/** `tag` is the element of the XML log: Error, FatalError or Exception. */
export function failureOf(tag: string, message: string, text: string): Failure {
  const [first = ""] = message.split("\n", 1);
  return {
    kind: tag === "Exception" ? "error" : "failure",
    type: typeOf(tag, message),
    message: clip(first, MAX_MESSAGE_LENGTH),
    text,
  };
}

export function limitFailures(failures: Failure[]): Failure[] {
  if (failures.length <= MAX_FAILURES) return failures;
  const rest = failures.slice(MAX_FAILURES - 1);
  const last = rest.find(({ kind }) => kind === "error") ?? rest[0]!;
  return [
    ...failures.slice(0, MAX_FAILURES - 1),
    { ...last, text: rest.map(({ text }) => text).join("") },
  ];
}

/** Splits a part of the text log that starts with an error. */
export function parseFailures(text: string): Failure[] {
  const entries = text.split(/^(?=(?:.*[(:]\d+\)?: )?(?:fatal )?error: in ")/m).filter(Boolean);
  const failures = entries.map((entry) => {
    const [, , kind = "error", , message = entry] = ENTRY.exec(entry) ?? [];
    // Only an exception is followed by a checkpoint.
    const fatalTag = /: last checkpoint|^unknown location/.test(entry) ? "Exception" : "FatalError";
    return failureOf(kind === "fatal error" ? fatalTag : "Error", message, entry);
  });
  return limitFailures(failures);
}
