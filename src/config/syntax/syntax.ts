// The interface of a command-line syntax. No other code checks which syntax a table has.

import type { Flag, Flags, Match } from "./flags.js";

/** The meaning of one argument, and of the next if that is its value. */
export type Token<F extends Flag> =
  | {
      kind: "flag";
      flag: F;
      text: string | undefined;
      argCount: 1 | 2;
      /** The short flags before it in the same argument, such as `-v` in `-vq`. */
      before?: readonly F[];
      /** Why the next argument may not have been meant as the value. */
      warning?: string | undefined;
    }
  /** A long flag whose optional value would need "=", so the next argument is not its value. */
  | { kind: "bare"; flag: F }
  | { kind: "negation"; flag: F }
  | { kind: "missing-value"; flag: F }
  | { kind: "ambiguous"; match: Match<F> }
  /** A known flag in a form that this syntax does not allow. */
  | { kind: "misspelled"; match: Match<F> }
  | { kind: "unknown" }
  | { kind: "positional" }
  | { kind: "end" };

export interface Syntax {
  readonly dashes: "-" | "--";
  /** What help and completion put between a long flag and its value. */
  readonly valueSeparator: "=" | " ";
  /** The prefix of a negated flag, if the syntax has them. */
  readonly negation: string | undefined;
  /** A boolean can be negated unless it has `negatable: false`. */
  readonly negatesByDefault: boolean;
  readonly hasShorts: boolean;
  /** The parameter `outDir` also accepts `--out-dir`, and a variable that ends in `OUT_DIR`. */
  readonly splitsCamelCase: boolean;
  /** `-h` prints the help, and `-?` prints the flags in brief. */
  readonly helpLetter: "h" | "?";
  /** If a flag is repeated, the last one wins. Otherwise repeating it is an error. */
  readonly lastWins: boolean;
  /** An empty variable counts as a bare flag. Otherwise it counts as unset. */
  readonly emptyVariableIsBare: boolean;
  /**
   * Another program defines what is valid, so a mistake that it accepts is only a warning. That
   * includes a positional argument before `--`.
   */
  readonly isLenient: boolean;
  /**
   * An invalid variable prevents help from being printed, but an invalid filter or logger does not.
   */
  readonly readsVariablesBeforeHelp: boolean;
  /** In a config file, a short letter and `no-NAME` are keys too. */
  readonly hasFlagKeys?: true;

  /** Removes the quotes around a flag's value. */
  unquote?(text: string): string;
  /** Normalizes a long name for lookup and display. */
  key(name: string): string;
  helpKey(text: string): string;
  /** The arguments that give a long flag this value. */
  toArgs(longFlag: string, text: string): string[];
  /** Whether the argument after the flag can be its value. */
  longTakesNext(flag: Flag): boolean;

  shortTakesNext(flag: Flag): boolean;
  /** `isShared` is true if other tables parse the same command line. */
  read<F extends Flag>(flags: Flags<F>, arg: string, next?: string, isShared?: boolean): Token<F>;
}
