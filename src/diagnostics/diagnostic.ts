// What a message is, and the places that one can point at.

import { printable } from "./text.js";

/** The five sources of a value, from the highest to the lowest. */
export type Source = "argv" | "env" | "env-file" | "config-file" | "default";

/** Where a value came from. */
export interface Origin {
  source: Source;
  /** Position in `argv`. */
  index?: number;
  /** The flag as typed, with its value. It may also stand in a variable or a profile. */
  argument?: string;
  variable?: string;
  /** An absolute path. */
  file?: string;
  line?: number;
  /** The config file's key, as spelled there. */
  key?: string;
  /** The profile of the config file in which the key stands. */
  profile?: string;
  /** The value as typed. A bare flag has none, and a secret's is `***`. */
  text?: string;
  /** Further settings from the same source that added to a list. */
  also?: readonly Origin[];
  /** The parameter from which a rule of the table took this value. */
  via?: string;
  /** The settings that lost to this one, highest first. */
  overrode: readonly Origin[];
}

/** One mistake, or one thing that is probably a mistake. */
export interface Diagnostic {
  severity: "error" | "warning";
  /** Stable, for programs to test. */
  code: string;
  /** The place and the cause. */
  message: string;
  /** The fix. */
  hint?: string;
  /** The names that could be meant, without dashes. */
  candidates?: readonly string[];
  parameter?: string;
  origin?: Origin;
  /** The part of the command line around the mistake. */
  excerpt?: { before: string; marked: string; after: string };
}

/** Stands for a secret wherever one would be shown. */
export const MASK = "***";

/** Shared by every origin that overrode nothing, hence frozen. */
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

/** More than a screenful helps nobody. */
export const MAX_SHOWN = 20;

/** A hint that gives the corrected text, unless it is too long or odd to be pasted. */
export function tryHint(correction: string): string | undefined {
  const canPaste = correction.length <= 400 && printable(correction) === correction;
  return canPaste ? `Try: ${correction}` : undefined;
}
