// Expands ${NAME}, ${NAME:-fallback} and their kin in the values of .env files. Nothing is ever run.

import { shown } from "../../diagnostics/text.js";
import type { Environment } from "../../system/platform.js";
import { MAX_DEPTH } from "../../values/limits.js";
import type { Problem } from "../../values/value-type.js";
import { matchAt } from "../files/decode.js";
import type { Entry } from "./entries.js";
import { doubtOf, faultOf } from "./lint.js";
import { envValueOf } from "./quoting.js";

const MAX_LENGTH = 2 ** 20;
const MARK = /\$\{|\}/g;
const REFERENCE = /([A-Za-z_]\w*)(\}|:?[-+])/y;
const KEEP_HINT = "To keep the text as it is, put it in single quotes.";

class ExpansionFault extends Error {
  constructor(
    readonly code: "unset-variable" | "file-syntax" | "cycle" | "limit",
    cause: string,
    readonly advice: string,
  ) {
    super(cause);
  }
}

/** A text, and how far it has been read. */
interface Cursor {
  readonly text: string;
  at: number;
}

export class Expansion {
  /** The highest entry of each variable. */
  readonly #highest = new Map<string, Entry>();
  /** What an entry that names its own variable builds on, as in PATH=${PATH}:bin. */
  readonly #below = new Map<Entry, Entry>();
  readonly #done = new Map<Entry, string>();
  readonly #trail = new Set<Entry>();
  /** For each entry, what is odd about a line that it refers to. */
  readonly #doubts = new Map<Entry, Problem>();

  /** `files` go from the highest to the lowest. */
  constructor(
    files: readonly (readonly Entry[])[],
    readonly env: Environment,
    /** A message names no variable, since what looks like one may be part of a secret. */
    readonly isSecret: (entry: Entry) => boolean,
  ) {
    for (const entry of files.toReversed().flat()) {
      if (entry.variable === undefined) continue;
      const lower = this.#highest.get(entry.variable);
      if (lower) this.#below.set(entry, lower);
      this.#highest.set(entry.variable, entry);
    }
  }

  /** The expanded value, or why there is none. */
  of(entry: Entry): string | Problem {
    try {
      return this.#valueOf(entry, 0);
    } catch (thrown) {
      if (!(thrown instanceof ExpansionFault)) throw thrown;
      return { severity: "error", code: thrown.code, cause: thrown.message, advice: thrown.advice };
    } finally {
      this.#trail.clear();
    }
  }

  #valueOf(entry: Entry, depth: number): string {
    const done = this.#done.get(entry);
    if (done !== undefined) return done;
    if (this.#trail.has(entry)) {
      const trail = [...this.#trail];
      const names = [...trail.slice(trail.indexOf(entry)), entry].map(({ variable = "" }) =>
        shown(variable),
      );
      throw new ExpansionFault(
        "cycle",
        `these variables need each other: ${names.join(" → ")}`,
        "Write one of them out.",
      );
    }
    this.#trail.add(entry);
    const { text, isLiteral } = envValueOf(entry);
    const value =
      isLiteral || !text.includes("${") ? text : this.#read(entry, { text, at: 0 }, depth, "whole");
    this.#trail.delete(entry);
    this.#done.set(entry, value);
    return value;
  }

  #lookUp(name: string, from: Entry, depth: number): string | undefined {
    const set = this.env[name];
    if (typeof set === "string") return set;
    const entry = name === from.variable ? this.#below.get(from) : this.#highest.get(name);
    if (!entry) return undefined;
    // A line that is referred to is held to the same checks as one of the table's own.
    const secret = [...this.#trail, entry].some(this.isSecret);
    const purpose = { variable: name, secret, isFileName: false };
    const read = envValueOf(entry);
    const inLine = ({ cause }: Problem): string =>
      `in ${secret ? "a variable that it names" : shown(name)}, on line ${entry.line}, ${cause}`;
    const fault = faultOf(purpose, entry, read);
    if (fault) throw new ExpansionFault("file-syntax", inLine(fault), fault.advice ?? "");
    const value = this.#valueOf(entry, depth + 1);
    const own = doubtOf(purpose, entry, read, true);
    const doubt = own
      ? { ...own, cause: inLine(own), ...(secret && { advice: KEEP_HINT }) }
      : this.#doubts.get(entry);
    if (doubt) this.#doubts.set(from, doubt);
    return value;
  }

  /** What other tools would read otherwise in the lines that an expanded entry refers to. */
  doubtOf(entry: Entry): Problem | undefined {
    return this.#doubts.get(entry);
  }

  /** Reads a whole value, or a fallback up to its brace. One that is not needed looks nothing up. */
  #read(
    entry: Entry,
    cursor: Cursor,
    depth: number,
    part: "whole" | "fallback" | "unneeded",
  ): string {
    if (depth > MAX_DEPTH)
      throw new ExpansionFault(
        "limit",
        `its variables nest past the limit of ${MAX_DEPTH} levels`,
        "Write some of them out.",
      );
    const { text } = cursor;
    let value = "";
    for (;;) {
      const mark = matchAt(MARK, text, cursor.at);
      if (!mark && part !== "whole")
        throw new ExpansionFault(
          "file-syntax",
          `a \${ in ${entry.variable} is not closed`,
          `Close it with }. ${KEEP_HINT}`,
        );
      value += text.slice(cursor.at, mark?.index);
      cursor.at = mark ? mark.index + mark[0].length : text.length;
      const isEnd = !mark || (mark[0] === "}" && part !== "whole");
      if (!isEnd)
        value += mark[0] === "}" ? "}" : this.#reference(entry, cursor, depth, part !== "unneeded");
      if (value.length > MAX_LENGTH)
        throw new ExpansionFault(
          "limit",
          "expanded, it is past the limit of 1 MiB",
          "Make it smaller.",
        );
      if (isEnd) return value;
    }
  }

  /** Reads what follows a "${". */
  #reference(entry: Entry, cursor: Cursor, depth: number, isNeeded: boolean): string {
    const [head, name, end] = matchAt(REFERENCE, cursor.text, cursor.at) ?? [];
    if (head === undefined || name === undefined) {
      const cause = `a \${ in ${entry.variable} starts neither \${NAME} nor \${NAME:-fallback}`;
      throw new ExpansionFault("file-syntax", cause, `Use one of these. ${KEEP_HINT}`);
    }
    cursor.at += head.length;
    const value = isNeeded ? this.#lookUp(name, entry, depth) : "";
    if (end !== "}") {
      // With a colon, an empty variable counts as unset. "+" takes the word where "-" would not.
      const isSet = end?.startsWith(":") ? Boolean(value) : value !== undefined;
      const takesWord = isSet === end?.endsWith("+");
      const word = this.#read(
        entry,
        cursor,
        depth + 1,
        isNeeded && takesWord ? "fallback" : "unneeded",
      );
      return takesWord ? word : (value ?? "");
    }
    if (value !== undefined) return value;
    const told = this.isSecret(entry) ? "NAME" : shown(name);
    const cause = this.isSecret(entry)
      ? "a variable that it names is not set"
      : `\${${told}} is not set`;
    const through = this.#trail.size > 1 ? `, and ${shown(entry.variable ?? "")} needs it` : "";
    const hint = `Set it, or give a fallback, as in \${${told}:-value}. ${KEEP_HINT}`;
    throw new ExpansionFault("unset-variable", cause + through, hint);
  }
}
