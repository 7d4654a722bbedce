// Turns the errors in a log into failures, with the types that Boost.Test uses in its JUnit files.

import { DIGITS, groupedNumber } from "../../select/boost-dot.js";
import type { Failure } from "./results.js";

/** What follows the name of a file: "(12): ", or ":12: " with some compilers. */
export const LINE_NUMBER: string = String.raw`[(:](${DIGITS})\)?: `;
/** The file, the line, the kind, the unit and the message of a warning or an error in the text log. */
export const ENTRY: RegExp = new RegExp(
  `^(?:(.*?)${LINE_NUMBER})?(warning|error|fatal error): in "(.*?)": (.*)`,
  "s",
);
const ERROR_START = new RegExp(
  String.raw`^(?=(?:.*[(:]${DIGITS}\)?: )?(?:fatal )?error: in ")`,
  "gm",
);

/** How Boost.Test's message for a crash starts. Only the first two occur outside Windows. */
const CRASHES = [
  "signal: ",
  "memory access violation",
  "access to a memory page",
  "array bounds exceeded",
  "breakpoint encountered",
  "data misalignment",
  "exponent of a floating-point",
  "floating point ",
  "illegal instruction",
  "integer divide by zero",
  "integer overflow",
  "multiple floating point",
  "operand of floating point",
  "result of a floating-point",
  "stack overflow",
  "tried to continue execution",
  "tried to execute an instruction",
  "unrecognized exception",
  "Invalid parameter detected by C runtime",
];
export const SIGNAL: RegExp = new RegExp(`^(${CRASHES.join("|")})`);

/** Later failures of a unit become part of the text of the last one. */
const MAX_FAILURES = 50;
const MAX_MESSAGE_LENGTH = 500;

function typeOf(tag: string, message: string): string {
  if (tag !== "Exception") return tag === "Error" ? "assertion error" : "fatal error";
  if (/timeout while executing/.test(message)) return "execution timeout";
  return SIGNAL.test(message) ? "system error" : "uncaught exception";
}

function withoutMiddle(line: string): string {
  if (line.length <= MAX_MESSAGE_LENGTH) return line;
  const half = MAX_MESSAGE_LENGTH / 2;
  return `${line.slice(0, half)}…${line.slice(1 - half)}`;
}

/** `tag` is Error, FatalError or Exception, as Boost.Test calls them. */
function failureOf(tag: string, message: string, text: string): Failure {
  // With BOOST_THROW_EXCEPTION, the first line only names the function.
  const what = /^std::exception::what: (.+)/m.exec(message)?.[1];
  const [first = ""] = message.split("\n", 1);
  return {
    kind: tag === "Exception" ? "error" : "failure",
    type: typeOf(tag, message),
    message: withoutMiddle(what ?? first),
    text,
  };
}

/** Boost.Test gives the line 0 for an unknown location. */
function locationIn(file: string | undefined, line: string | undefined): Failure["location"] {
  return file && groupedNumber(line) > 0 ? { file, line: groupedNumber(line) } : undefined;
}

/** Splits a part of the text log that starts with an error. */
export function parseFailures(text: string): Failure[] {
  const starts: number[] = [];
  for (const { index } of text.matchAll(ERROR_START))
    if (starts.push(index) === MAX_FAILURES) break;
  if (starts[0] !== 0) starts.unshift(0);
  return starts.map((start, at) => {
    const entry = text.slice(start, starts[at + 1]);
    // The last entry has all further errors, of which only the last can have ended the unit.
    const fatal = at + 1 < MAX_FAILURES ? -1 : entry.lastIndexOf('fatal error: in "');
    const lastError = fatal < 0 ? entry : entry.slice(entry.lastIndexOf("\n", fatal) + 1);
    const [, file, line, kind = "error", , message = lastError] = ENTRY.exec(lastError) ?? [];
    // Only an exception is followed by a checkpoint.
    const fatalTag = /: last checkpoint|^unknown location/.test(lastError)
      ? "Exception"
      : "FatalError";
    const failure = failureOf(kind === "fatal error" ? fatalTag : "Error", message, entry);
    return { ...failure, location: locationIn(file, line) };
  });
}
