import { printable } from "./text.js";

/** Where a value came from. */
export interface Origin {
  /** The sources are listed from the highest priority to the lowest. */
  source: "argv" | "env" | "env-file" | "config-file" | "default";
  /** The flag's index in `argv`. */
  index?: number;
  /**
   * The flag as typed, with its value. It may also come from an environment variable or a profile.
   */
  argument?: string;
  variable?: string;
  /** The absolute path of the config or `.env` file. */
  file?: string;
  line?: number;
  /** The key as it is spelled in the config file. With the source `argv`, it is in `overrides`. */
  key?: string;
  /** The profile that contains the key. */
  profile?: string;
  /** The value as typed. It is absent for a flag without a value, and `***` for a secret. */
  text?: string;
  /** With `envFromFile`, the absolute path of the file that `text` was read from. */
  valueFile?: string;
  /** Other settings that were added to the same list or merged into the same value. */
  also?: readonly Origin[];
  /** The parameter that one of the table's rules derived this value from. */
  via?: string;
  /** The settings that this one overrode, highest priority first. */
  overrode: readonly Origin[];
}

/** An error or a warning. */
export interface Diagnostic {
  severity: "error" | "warning";
  /** A stable identifier for programs to check, such as `unknown-flag`. */
  code: string;
  /** What is wrong, and where. The wording may change between releases. */
  message: string;
  /** How to fix it. */
  hint?: string;
  /** The parameter names that the user may have meant. */
  candidates?: readonly string[];
  parameter?: string;
  origin?: Origin;
  /** What a config module, a loader or a transform threw. It is not masked, and so not enumerable. */
  cause?: unknown;
  /** The part of the command line that `marked` points at, with its surroundings. */
  excerpt?: { before: string; marked: string; after: string };
}

/** The source with the lower number has priority. */
export const SOURCE_ORDER: Record<Origin["source"], number> = {
  argv: 0,
  env: 1,
  "env-file": 2,
  "config-file": 3,
  default: 4,
};

export const MASK = "***";

/** Frozen, because every origin that overrode nothing shares it. */
export const NO_ORIGINS: readonly Origin[] = Object.freeze([]);

export function isError(diagnostic: Pick<Diagnostic, "severity">): boolean {
  return diagnostic.severity === "error";
}

export function error(code: string, message: string, hint?: string): Diagnostic {
  return { severity: "error", code, message, ...(hint && { hint }) };
}

export function warning(code: string, message: string, hint?: string): Diagnostic {
  return { ...error(code, message, hint), severity: "warning" };
}

export const MAX_SHOWN = 20;

/** Suggests a correction, unless it is too long or has characters that cannot be pasted. */
export function tryHint(correction: string): string | undefined {
  const canPaste = correction.length <= 400 && printable(correction) === correction;
  return canPaste ? `Try: ${correction}` : undefined;
}
