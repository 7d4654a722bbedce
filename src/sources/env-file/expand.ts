// Expands ${NAME}, ${NAME:-fallback} and ${NAME:+other} in .env values and in the strings of config
// files. It never runs commands.

import { clip } from "../../diagnostics/text.js";
import type { Environment } from "../../system/platform.js";
import type { CompiledTable } from "../../table/compiled.js";
import { isString, MAX_DEPTH } from "../../values/data.js";
import { errorProblem, type Problem, warningProblem } from "../../values/value-type.js";
import { matchAt } from "../files/decode.js";
import { FileError, syntaxError } from "../files/file-error.js";
import type { EnvEntry } from "./entries.js";
import { findError, findWarning } from "./lint.js";
import { envValueOf } from "./quoting.js";

const MAX_LENGTH = 2 ** 20;
const BRACE = /\$\{|\}/g;
const BRACE_OR_ESCAPE = /\$?\$\{|\}/g;
const REFERENCE = /([A-Za-z_]\w*)(\}|:?[-+])/y;
const KEEP_HINT = "To use the text literally, put it in single quotes.";

/** What is being expanded: a line of a .env file, or a string in a config file. */
type Subject = EnvEntry | { variable?: undefined; isSecret: boolean };

const keepHint = (subject: Subject): string =>
  "isSecret" in subject ? "For a literal ${, write $${." : KEEP_HINT;
const within = ({ variable }: Subject): string => (variable ? ` in ${variable}` : "");

interface Cursor {
  readonly text: string;
  at: number;
}

export class Expansion {
  readonly #highest = new Map<string, EnvEntry>();
  /** The entry that each entry overrides, for self-references such as PATH=${PATH}:bin. */
  readonly #below = new Map<EnvEntry, EnvEntry>();
  /** For an entry, the one before it in the same file that gives its variable another value. */
  readonly #conflicts = new Map<EnvEntry, EnvEntry>();
  readonly #done = new Map<EnvEntry, string>();
  readonly #stack = new Set<Subject>();
  /** For each entry, a warning about a line that it refers to. */
  readonly #warnings = new Map<Subject, Problem>();
  /** The values that were substituted into secrets, which are secret too. */
  readonly secrets = new Set<string>();

  constructor(
    readonly table: CompiledTable,
    files: readonly (readonly EnvEntry[])[],
    readonly env: Environment,
  ) {
    for (const entries of files.toReversed()) {
      const inFile = new Set(entries);
      for (const entry of entries) {
        if (entry.variable === undefined) continue;
        const lower = this.#highest.get(entry.variable);
        this.#highest.set(entry.variable, entry);
        if (!lower) continue;
        this.#below.set(entry, lower);
        const conflict =
          envValueOf(lower).text === envValueOf(entry).text ? this.#conflicts.get(lower) : lower;
        if (conflict && inFile.has(conflict)) this.#conflicts.set(entry, conflict);
      }
    }
  }

  /** A line that extends the earlier value, as in `A=${A}:b`, loses nothing. */
  #repeatWarning(entry: EnvEntry): Problem | undefined {
    const earlier = this.#conflicts.get(entry);
    const { text, isLiteral } = envValueOf(entry);
    const extendsEarlier =
      !isLiteral &&
      text.split(/\$\{(\w+)/).some((name, at) => at % 2 === 1 && name === entry.variable);
    if (!earlier || extendsEarlier) return undefined;
    const cause = `the variable is set again (also on line ${earlier.line}), and only this value is used`;
    return warningProblem("repeated-key", cause, "Remove one of them.");
  }

  of(entry: EnvEntry): string | Problem {
    return this.#attempt(() => this.#valueOf(entry, 0));
  }

  /** Expands a string of a config file. */
  ofText(
    text: string,
    isSecret: boolean,
  ): { value: string | Problem; warning: Problem | undefined } {
    const subject = { isSecret };
    this.#stack.add(subject);
    const value = this.#attempt(() => this.#read(subject, { text, at: 0 }, 0, "whole"));
    return { value, warning: this.#warnings.get(subject) };
  }

  isSet(name: string): boolean {
    return typeof this.env[name] === "string" || this.#highest.has(name);
  }

  /** The environment, together with the variables of the .env files. */
  variables(): Environment {
    const lines = Array.from(this.#highest, ([name, entry]) => {
      const expanded = this.table.definition.files?.expand ? this.of(entry) : undefined;
      return [name, isString(expanded) ? expanded : envValueOf(entry).text];
    });
    const set = Object.entries(this.env).filter(([, value]) => value !== undefined);
    return Object.fromEntries([...lines, ...set]);
  }

  /** For a secret, messages name no variable, because the name may be part of the secret. */
  readonly isSecret = (subject: Subject): boolean =>
    "isSecret" in subject
      ? subject.isSecret
      : this.table.variables.get(subject.variable ?? "")?.secret === true;

  #attempt(expand: () => string): string | Problem {
    try {
      return expand();
    } catch (thrown) {
      if (!(thrown instanceof FileError)) throw thrown;
      return errorProblem(thrown.code, thrown.message, thrown.hint);
    } finally {
      this.#stack.clear();
    }
  }

  #valueOf(entry: EnvEntry, depth: number): string {
    const done = this.#done.get(entry);
    if (done !== undefined) return done;
    if (this.#stack.has(entry)) {
      const stack = [...this.#stack];
      const names = [...stack.slice(stack.indexOf(entry)), entry].map(({ variable = "" }) =>
        clip(variable),
      );
      throw new FileError(
        "cycle",
        `these variables refer to each other: ${names.join(" → ")}`,
        "Replace one of the references with its value.",
      );
    }
    this.#stack.add(entry);
    const { text, isLiteral } = envValueOf(entry);
    const value =
      isLiteral || !text.includes("${") ? text : this.#read(entry, { text, at: 0 }, depth, "whole");
    this.#stack.delete(entry);
    this.#done.set(entry, value);
    return value;
  }

  #lookUp(name: string, from: Subject, depth: number): string | undefined {
    const set = this.env[name];
    if (typeof set === "string") return set;
    const entry =
      name === from.variable ? this.#below.get(from as EnvEntry) : this.#highest.get(name);
    if (!entry) return undefined;
    // A referenced line gets the same checks as one of the table's own.
    const secret = [...this.#stack, entry].some(this.isSecret);
    const use = { variable: name, secret, isFileName: false };
    const read = envValueOf(entry);
    const inLine = ({ cause }: Problem): string =>
      `in ${secret ? "a referenced variable" : clip(name)} on line ${entry.line}, ${cause}`;
    const problem = findError(use, entry, read);
    if (problem) throw syntaxError(inLine(problem), problem.hint ?? "");
    const value = this.#valueOf(entry, depth + 1);
    const own = findWarning(use, entry, read, true) ?? this.#repeatWarning(entry);
    const warning = own
      ? {
          ...own,
          cause: inLine(own),
          ...(secret && own.code === "env-dialect" && { hint: KEEP_HINT }),
        }
      : this.#warnings.get(entry);
    if (warning) this.#warnings.set(from, warning);
    return value;
  }

  /** Returns a warning about a line that an expanded entry refers to. */
  findWarning(entry: EnvEntry): Problem | undefined {
    return this.#warnings.get(entry);
  }

  /** Reads a whole value, or a fallback up to its "}". An unneeded fallback is only skipped. */
  #read(
    entry: Subject,
    cursor: Cursor,
    depth: number,
    part: "whole" | "fallback" | "unneeded",
  ): string {
    if (depth > MAX_DEPTH)
      throw new FileError(
        "limit",
        `variable references are nested more than ${MAX_DEPTH} levels deep`,
        "Replace some of the references with their values.",
      );
    const { text } = cursor;
    let value = "";
    for (;;) {
      const brace = matchAt("isSecret" in entry ? BRACE_OR_ESCAPE : BRACE, text, cursor.at);
      if (!brace && part !== "whole")
        throw syntaxError(`unclosed \${${within(entry)}`, `Close it with }. ${keepHint(entry)}`);
      value += text.slice(cursor.at, brace?.index);
      cursor.at = brace ? brace.index + brace[0].length : text.length;
      const isEnd = !brace || (brace[0] === "}" && part !== "whole");
      if (brace?.[0] === "${") value += this.#reference(entry, cursor, depth, part !== "unneeded");
      else if (!isEnd) value += brace[0] === "}" ? "}" : "${";
      if (value.length > MAX_LENGTH)
        throw new FileError(
          "limit",
          "the expanded value exceeds the limit of 1 MiB",
          "Make it smaller.",
        );
      if (isEnd) return value;
    }
  }

  #reference(entry: Subject, cursor: Cursor, depth: number, isNeeded: boolean): string {
    const [head, name, end] = matchAt(REFERENCE, cursor.text, cursor.at) ?? [];
    if (head === undefined || name === undefined) {
      const cause = `invalid reference${within(entry)}: expected \${NAME} or \${NAME:-fallback}`;
      throw syntaxError(cause, `Fix the reference. ${keepHint(entry)}`);
    }
    cursor.at += head.length;
    const value = isNeeded ? this.#lookUp(name, entry, depth) : "";
    if (value && [...this.#stack].some(this.isSecret)) this.secrets.add(value);
    if (end !== "}") {
      // With a colon, an empty variable counts as unset. "+" applies when it is set, and "-" when
      // not.
      const isSet = end?.startsWith(":") ? Boolean(value) : value !== undefined;
      const usesOperand = isSet === end?.endsWith("+");
      const operand = this.#read(
        entry,
        cursor,
        depth + 1,
        isNeeded && usesOperand ? "fallback" : "unneeded",
      );
      return usesOperand ? operand : (value ?? "");
    }
    if (value !== undefined) return value;
    const label = this.isSecret(entry) ? "NAME" : clip(name);
    const cause = this.isSecret(entry)
      ? "a referenced variable is not set"
      : `\${${label}} is not set`;
    const through = this.#stack.size > 1 ? ` (needed by ${clip(entry.variable ?? "")})` : "";
    const hint = `Set it, or add a fallback, for example \${${label}:-value}. ${keepHint(entry)}`;
    throw new FileError("unset-variable", cause + through, hint);
  }
}
