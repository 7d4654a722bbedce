import type { Diagnostic } from "./diagnostic.js";
import type { Message } from "./message.js";

/** An error or a warning, as data. `resolve/format.ts` turns it into a diagnostic. */
export interface Problem {
  severity: Diagnostic["severity"];
  code: string;
  cause: Message;
  /** The corrected value. It is shown in the syntax of its source. */
  fix?: string | undefined;
  /** What to do, if there is no `fix`. */
  hint?: Message | undefined;
  /** The keys of the part of the value that it is about. */
  path?: readonly string[] | undefined;
  /** What the user's code threw. */
  thrown?: unknown;
  /** That part is not even of the expected type, as the text "0" is not a number. */
  isWrongType?: boolean;
}

export function errorProblem(code: string, cause: Message, hint?: Message): Problem {
  return { severity: "error", code, cause, hint };
}

export function warningProblem(
  code: string,
  cause: Message,
  hint?: Message,
  fix?: string,
): Problem {
  return { severity: "warning", code, cause, hint, fix };
}

/** Adds the error of an invalid value. */
export function reject(problems: Problem[], cause: Message, fix?: string): undefined {
  problems.push({ severity: "error", code: "invalid-value", cause, fix });
}
