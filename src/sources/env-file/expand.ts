// Expands ${NAME}, ${NAME:-fallback}, ${NAME:+other} and ${NAME:?message} in .env values and in the
// strings of config files. It never runs commands.

import { clip } from "../../diagnostics/text.js";
import { addTo } from "../../system/collections.js";
import type { Environment } from "../../system/platform.js";
import { allCommands, type CompiledTable, rootOf } from "../../table/compiled.js";
import { MAX_DEPTH } from "../../values/data.js";
import { type Problem, warningProblem } from "../../values/value-type.js";
import type { FileContext } from "../files/context.js";
import { matchAt } from "../files/decode.js";
import { FileError, syntaxError } from "../files/file-error.js";
import type { Expanded } from "../setting.js";
import { readValueFile } from "../value-files.js";
import type { EnvEntry } from "./entries.js";
import { findError, findWarning } from "./lint.js";
import { envValueOf } from "./quoting.js";

const MAX_LENGTH = 2 ** 20;
const BRACE = /\$\{|\}/g;
const BRACE_OR_ESCAPE = /\$?\$\{|\}/g;
const REFERENCE = /([A-Za-z_]\w*)(\}|:?[-+?])/y;

/** The expansion of one line of a .env file, or of one string in a config file. */
interface Cursor {
  readonly entry: EnvEntry | undefined;
  readonly result: Expanded;
  /** The offset in `result.text`, which is replaced at the end. */
  at: number;
}

const keepHint = ({ entry }: Cursor): string =>
  entry ? "To use the text literally, put it in single quotes." : "For a literal ${, write $${.";
const within = ({ entry }: Cursor): string => (entry ? ` in ${entry.variable}` : "");

export class Expansion {
  readonly #highest = new Map<string, EnvEntry>();
  /** The entry that each entry overrides, for self-references such as PATH=${PATH}:bin. */
  readonly #below = new Map<EnvEntry, EnvEntry>();
  /** For an entry, the one before it in the same file that gives its variable another value. */
  readonly #conflicts = new Map<EnvEntry, EnvEntry>();
  /** The file of each entry, and its index in order of priority. */
  readonly #places = new Map<EnvEntry, { file: string; rank: number }>();
  /** For a variable of any command, the `NAME_FILE` variables that can supply its value. */
  readonly #fileVariables = new Map<string, string[]>();
  readonly #done = new Map<EnvEntry, Expanded>();
  readonly #stack = new Set<EnvEntry>();
  readonly expandsEnvFiles: boolean;
  readonly expandsConfigFiles: boolean;

  constructor(
    readonly table: CompiledTable,
    files: readonly { file: string; entries: readonly EnvEntry[] }[],
    readonly context: FileContext,
  ) {
    this.expandsConfigFiles = table.definition.files?.expand === "all";
    this.expandsEnvFiles = Boolean(table.definition.files?.expand);
    for (const [name, { fileFor }] of new Map(
      allCommands(rootOf(table)).flatMap(({ variables }) => [...variables]),
    ))
      for (const target of new Set([fileFor?.variable, fileFor?.plainVariable]))
        if (target) addTo(this.#fileVariables, target, name);
    for (const [rank, { file, entries }] of [...files.entries()].reverse()) {
      const inFile = new Set(entries);
      for (const entry of entries) {
        if (entry.variable === undefined) continue;
        this.#places.set(entry, { file, rank });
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

  ofEntry(entry: EnvEntry): Expanded {
    return this.#attempt(envValueOf(entry).text, (result) => this.#expandEntry(entry, result, 0));
  }

  /** Expands a string of a config file. */
  ofText(text: string): Expanded {
    return this.#attempt(text, (result) => {
      result.text = this.#read({ entry: undefined, result, at: 0 }, 0, "whole");
      return result;
    });
  }

  isSet(name: string): boolean {
    return typeof this.context.env[name] === "string" || this.#highest.has(name);
  }

  /** The value that `${NAME}` would have. */
  ofVariable(name: string): Expanded {
    return this.#attempt("", (result) => this.#lookUp(name, undefined, 0) ?? result);
  }

  /** The environment, with the variables of the .env files and the values of `NAME_FILE`. */
  variables(): Environment {
    const lines = Array.from(this.#highest, ([name, entry]) => [name, this.ofEntry(entry).text]);
    const set = Object.entries(this.context.env).filter(([, value]) => value !== undefined);
    const fromFiles = [...this.#fileVariables.keys()].map((name) => [
      name,
      this.ofVariable(name).text,
    ]);
    return Object.fromEntries([...lines, ...set, ...fromFiles.filter(([, text]) => text !== "")]);
  }

  #attempt(text: string, expand: (result: Expanded) => Expanded): Expanded {
    const result: Expanded = { text, inserted: [] };
    try {
      return expand(result);
    } catch (thrown) {
      if (!(thrown instanceof FileError)) throw thrown;
      return { ...result, error: thrown.problem };
    } finally {
      this.#stack.clear();
    }
  }

  #expandEntry(entry: EnvEntry, result: Expanded, depth: number): Expanded {
    const done = this.#done.get(entry);
    if (done) return done;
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
    if (this.expandsEnvFiles && result.text.includes("${") && !envValueOf(entry).isLiteral)
      result.text = this.#read({ entry, result, at: 0 }, depth, "whole");
    this.#stack.delete(entry);
    this.#done.set(entry, result);
    return result;
  }

  /** The environment has the rank -1. */
  #placeOf(name: string): { file?: string; rank: number } {
    return typeof this.context.env[name] === "string"
      ? { rank: -1 }
      : this.#places.get(this.#highest.get(name)!)!;
  }

  /** As for the parameter itself, `NAME_FILE` counts unless `NAME` is set in a source as high. */
  #lookUp(name: string, from: EnvEntry | undefined, depth: number): Expanded | undefined {
    const plain = this.#lookUpText(name, from, depth);
    for (const variable of this.#fileVariables.get(name) ?? []) {
      const path = variable === from?.variable ? "" : this.#lookUpText(variable, from, depth)?.text;
      if (!path || (plain?.text && this.#placeOf(name).rank <= this.#placeOf(variable).rank))
        continue;
      const { text, error } = readValueFile(path, this.#placeOf(variable).file, this.context);
      if (!error) return { text, inserted: [] };
      throw new FileError(
        error.code,
        `${variable}: ${error.redacted?.cause ?? error.cause}`,
        error.hint,
      );
    }
    return plain;
  }

  #lookUpText(name: string, from: EnvEntry | undefined, depth: number): Expanded | undefined {
    const set = this.context.env[name];
    if (typeof set === "string") return { text: set, inserted: [] };
    const entry = name === from?.variable ? this.#below.get(from) : this.#highest.get(name);
    if (!entry) return undefined;
    // A referenced line gets the same checks as one of the table's own. Their hints do not quote
    // it, because it may belong to anything.
    const use = { variable: name, isFileName: false };
    const read = envValueOf(entry);
    const inLine = (problem: Problem): Problem => ({
      ...problem,
      ...problem.redacted,
      cause: `in ${clip(name)} on line ${entry.line}, ${problem.cause}`,
    });
    const problem = findError(use, entry, read);
    if (problem) throw syntaxError(inLine(problem).cause, inLine(problem).hint ?? "");
    const value = this.#expandEntry(entry, { text: read.text, inserted: [] }, depth + 1);
    const entryWarning = findWarning(use, entry, read, true) ?? this.#repeatWarning(entry);
    return entryWarning ? { ...value, warning: inLine(entryWarning) } : value;
  }

  /** Reads a whole value, or a fallback up to its "}". An unneeded fallback is only skipped. */
  #read(cursor: Cursor, depth: number, part: "whole" | "fallback" | "unneeded"): string {
    if (depth > MAX_DEPTH)
      throw new FileError(
        "limit",
        `variable references are nested more than ${MAX_DEPTH} levels deep`,
        "Replace some of the references with their values.",
      );
    const { text } = cursor.result;
    let value = "";
    for (;;) {
      const brace = matchAt(cursor.entry ? BRACE : BRACE_OR_ESCAPE, text, cursor.at);
      if (!brace && part !== "whole")
        throw syntaxError(`unclosed \${${within(cursor)}`, `Close it with }. ${keepHint(cursor)}`);
      value += text.slice(cursor.at, brace?.index);
      cursor.at = brace ? brace.index + brace[0].length : text.length;
      const isEnd = !brace || (brace[0] === "}" && part !== "whole");
      if (brace?.[0] === "${") value += this.#reference(cursor, depth, part !== "unneeded");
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

  #reference(cursor: Cursor, depth: number, isNeeded: boolean): string {
    const { entry, result } = cursor;
    const [head, name, end] = matchAt(REFERENCE, result.text, cursor.at) ?? [];
    if (head === undefined || name === undefined || end === undefined) {
      const cause = `invalid reference${within(cursor)}: expected \${NAME} or \${NAME:-fallback}`;
      throw syntaxError(cause, `Fix the reference. ${keepHint(cursor)}`);
    }
    cursor.at += head.length;
    const found = isNeeded ? this.#lookUp(name, entry, depth) : undefined;
    if (found) result.inserted.push(found);
    result.warning ??= found?.warning;
    const value = isNeeded ? found?.text : "";
    // With a colon, an empty variable counts as unset.
    const isSet = end.startsWith(":") ? Boolean(value) : value !== undefined;
    let operand = "";
    if (end !== "}") {
      // "+" applies when it is set, and "-" and "?" when it is not.
      const usesOperand = isSet === end.endsWith("+");
      operand = this.#read(cursor, depth + 1, isNeeded && usesOperand ? "fallback" : "unneeded");
      if (usesOperand && !end.endsWith("?")) return operand;
    }
    if (isSet || !isNeeded || end.endsWith("+")) return value ?? "";
    const through = entry && depth > 0 ? ` (needed by ${clip(entry.variable ?? "")})` : "";
    const state = `${value === undefined ? "is not set" : "is empty"}${through}${operand && `: ${clip(operand)}`}`;
    const hint =
      end === "}"
        ? `Set it, or add a fallback, as in \${NAME:-value}. ${keepHint(cursor)}`
        : "Set it.";
    // In a password, what looks like a name may be a part of it.
    const redacted = { cause: `a referenced variable ${state}` };
    throw new FileError("unset-variable", `\${${clip(name)}} ${state}`, hint, undefined, redacted);
  }
}
