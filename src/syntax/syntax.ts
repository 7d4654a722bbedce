// What differs between the ways of writing a command line. No other code asks which one it has.

import type { Flag, Flags, Match } from "./flags.js";

/** What a syntax makes of one argument, and of the next one where that is its value. */
export type Token<F extends Flag> =
  | {
      kind: "flag";
      flag: F;
      /** Nothing if the flag has no value. */
      text: string | undefined;
      argCount: 1 | 2;
      /** The short flags that stand before it in the same word, as `-v` does in `-vq`. */
      before?: readonly F[];
      /** Why the user may not have meant the next word as the value. */
      warning?: string | undefined;
    }
  /** A long flag whose value is optional and would need "=", so the next word is not taken. */
  | { kind: "bare"; flag: F }
  | { kind: "negation"; flag: F }
  | { kind: "missing-value"; flag: F }
  | { kind: "ambiguous"; match: Match<F> }
  /** It names a flag, in a form that this syntax does not have. */
  | { kind: "misspelled"; match: Match<F> }
  | { kind: "unknown" }
  /** It does not look like a flag. */
  | { kind: "positional" }
  /** The end of the flags. */
  | { kind: "end" };

export interface Syntax {
  /** What stands before a long name. */
  readonly dashes: "-" | "--";
  /** What stands between a long flag and its value, in help and in completion. */
  readonly valueSeparator: "=" | " ";
  /** What turns a name into its negation. Nothing if the syntax has no negations. */
  readonly negation: string | undefined;
  /** A boolean has a negation unless its row says otherwise. */
  readonly negatesByDefault: boolean;
  readonly hasShorts: boolean;
  /** The row `outDir` also answers to `--out-dir`, and to a variable that ends in `OUT_DIR`. */
  readonly splitsCamelCase: boolean;
  /** `-h` prints the help, and `-?` prints the flags in brief. */
  readonly helpLetter: "h" | "?";
  /** Of a flag that is given twice the last wins. Otherwise the repeat is an error. */
  readonly lastWins: boolean;
  /** An empty variable counts as a bare flag. Otherwise it counts as unset. */
  readonly emptyVariableIsBare: boolean;
  /** Words that are no flags may stand before `--` without a warning. */
  readonly allowsPositionals: boolean;
  /** A bad variable stops the help from being printed, and a bad filter or logger does not. */
  readonly readsVariablesBeforeHelp: boolean;
  /** In a config file, a short letter and `no-NAME` are keys too. */
  readonly hasFlagKeys?: true;

  /** A flag's value without the quotes that this syntax drops. */
  unquote?(text: string): string;
  /** A long name in the form under which it is looked up and shown. */
  key(name: string): string;
  /** The key of the name that follows the help flag. */
  helpKey(text: string): string;
  /** The arguments that give a long flag this value. */
  toArgs(longFlag: string, text: string): string[];
  /** Whether the word after the long flag can be its value. */
  longTakesNext(flag: Flag): boolean;
  /** Whether the word after the short flag can be its value. */
  shortTakesNext(flag: Flag): boolean;
  /** `isShared` says that other tables read the same command line. */
  read<F extends Flag>(
    flags: Flags<F>,
    arg: string,
    next: string | undefined,
    isShared: boolean,
  ): Token<F>;
}
