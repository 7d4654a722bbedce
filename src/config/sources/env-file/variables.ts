// The variables that a reference can see: the environment, and then the .env files. A line is read
// only when it is needed, so the lines of other programs may have any syntax.

import { addTo } from "../../../system/collections.js";
import type { Environment } from "../../../system/platform.js";
import { message, withoutValues } from "../../diagnostics/message.js";
import { clip } from "../../diagnostics/text.js";
import {
  allCommands,
  type CompiledTable,
  rootOf,
  stemOf,
  type Variable,
} from "../../table/compiled.js";
import { namesFile } from "../../table/param.js";
import { variableNamed } from "../environment.js";
import type { FileContext } from "../files/context.js";
import { UNDECODED, undecodable } from "../files/decode.js";
import { FileError } from "../files/file-error.js";
import type { Expanded } from "../setting.js";
import { readValueFile } from "../value-files.js";
import type { EnvEntry, EnvFile } from "./entries.js";
import { CONFIG_STRING, ENV_PATH, ENV_VALUE, expandReferences, type Scope } from "./references.js";
import { envValueOf } from "./value.js";

/** The error of a line that another value refers to. It has that line's place. */
class ReferencedLineError extends FileError {}

export function holdsPath(variable: Variable | undefined): boolean {
  return variable?.kind === "file" || (variable?.kind === "value" && namesFile(variable.param));
}

export class Variables {
  /** The lines of each variable, from the lowest priority to the highest. */
  readonly #lines = new Map<string, EnvEntry[]>();
  /** For a variable of any command, the `NAME_FILE` variable that can supply its value. */
  readonly #fileVariables = new Map<string, string>();
  /** The lines that were read, as other values and as paths. */
  readonly #done = [new Map<EnvEntry, Expanded>(), new Map<EnvEntry, Expanded>()] as const;
  readonly #stack = new Set<EnvEntry>();

  /** `files` are ordered by priority. */
  constructor(
    readonly table: CompiledTable,
    readonly files: readonly EnvFile[],
    readonly context: FileContext,
  ) {
    for (const { entries } of files.toReversed())
      for (const entry of entries) if (entry.variable) addTo(this.#lines, entry.variable, entry);
    const commands = allCommands(rootOf(table)).filter(({ hasSourceOptions }) => hasSourceOptions);
    for (const name of commands[0] ? [...Object.keys(context.env), ...this.#lines.keys()] : [])
      for (const command of name.endsWith("FILE") ? commands : []) {
        const variable = variableNamed(command, name, this.#lines.has(name));
        const target = variable?.kind === "file" && stemOf(variable);
        if (target) this.#fileVariables.set(target, name).set(name.replace(/_?FILE$/, ""), name);
      }
  }

  ofEntry(entry: EnvEntry, isPath = false): Expanded {
    return this.#attempt("", (result) => this.#readLine(entry, isPath, result, 0));
  }

  /** Expands a string of a config file. */
  ofText(text: string, isPath: boolean): Expanded {
    return this.#attempt(text, (result) => {
      const scope = this.#scope(undefined, isPath, result);
      return { ...result, text: expandReferences(text, CONFIG_STRING, scope, 0) };
    });
  }

  /** The value that `${NAME}` would have. */
  ofVariable(name: string): Expanded {
    return this.#attempt("", (result) => ({
      ...result,
      text: this.#scope(undefined, false, result).lookUp(name, true, 0) ?? "",
    }));
  }

  isSet(name: string): boolean {
    return typeof this.context.env[name] === "string" || this.#lines.has(name);
  }

  /** The environment, with the variables of the .env files and the values of `NAME_FILE`. */
  all(): Environment {
    const set = Object.entries(this.context.env).filter(([, value]) => value !== undefined);
    const read = [...this.#lines.keys(), ...this.#fileVariables.keys()].flatMap((name) => {
      const { text, error } = this.ofVariable(name);
      return error || (text === "" && !this.isSet(name)) ? [] : [[name, text]];
    });
    return Object.fromEntries([...set, ...read]);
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

  #readLine(entry: EnvEntry, isPath: boolean, result: Expanded, depth: number): Expanded {
    const done = this.#done[isPath ? 1 : 0];
    if (done.has(entry)) return done.get(entry)!;
    if (this.#stack.has(entry)) {
      const stack = [...this.#stack];
      const names = [...stack.slice(stack.indexOf(entry)), entry].map((each) =>
        clip(each.variable!),
      );
      throw new ReferencedLineError(
        "cycle",
        `these variables refer to each other: ${names.join(" → ")}`,
        "Replace one of the references with its value.",
      );
    }
    const { text, isLiteral, keepsBackslashes } = envValueOf(entry, isPath);
    if (entry.file.isDamaged && text.includes(UNDECODED)) throw undecodable();
    const expands = this.table.definition.files?.expand !== false && !isLiteral;
    this.#stack.add(entry);
    const dialect = keepsBackslashes ? ENV_PATH : ENV_VALUE;
    result.text =
      expands && text.includes("$")
        ? expandReferences(text, dialect, this.#scope(entry, isPath, result), depth)
        : text;
    this.#stack.delete(entry);
    done.set(entry, result);
    return result;
  }

  /** The environment has the rank -1. */
  #rankOf(entry: EnvEntry | undefined): number {
    return entry ? this.files.indexOf(entry.file) : -1;
  }

  /**
   * As in a shell, a line sees the lines above it. A file of higher priority wins over them. A line
   * below is used only where the reference would otherwise be an error.
   */
  #lineFor(name: string, from: EnvEntry | undefined, isRequired: boolean): EnvEntry | undefined {
    const lines = typeof this.context.env[name] === "string" ? [] : (this.#lines.get(name) ?? []);
    if (!from) return lines.at(-1);
    const isSelf = name === from.variable;
    const isVisible = (each: EnvEntry): boolean =>
      each.file === from.file
        ? each.line < from.line
        : !isSelf || this.#rankOf(each) > this.#rankOf(from);
    return lines.findLast(isVisible) ?? (isRequired && !isSelf ? lines.at(-1) : undefined);
  }

  #readReferenced(entry: EnvEntry, isPath: boolean, depth: number): Expanded {
    const variable = variableNamed(this.table, entry.variable!, true);
    try {
      const result = { text: "", inserted: [] };
      return this.#readLine(entry, isPath || holdsPath(variable), result, depth);
    } catch (thrown) {
      if (!(thrown instanceof FileError) || thrown instanceof ReferencedLineError) throw thrown;
      const { cause, hint } = thrown.problem;
      // Nothing says whose value that line is, so in a table with secrets it is not quoted.
      const shown = this.table.hasSecrets ? withoutValues(cause) : cause;
      const place = `in ${clip(entry.variable!)} on line ${entry.line}`;
      throw new ReferencedLineError(thrown.code, message`${place}, ${shown}`, hint);
    }
  }

  /** What the references in a line, or in a config file, see. It adds their values to `result`. */
  #scope(from: EnvEntry | undefined, isPath: boolean, result: Expanded): Scope {
    const lookUp: Scope["lookUp"] = (name, isRequired, depth) => {
      const find = (variable: string, isPath: boolean) => {
        const entry = this.#lineFor(variable, from, isRequired);
        const text = this.context.env[variable];
        if (entry) return { entry, value: this.#readReferenced(entry, isPath, depth) };
        return { entry, value: typeof text === "string" ? { text, inserted: [] } : undefined };
      };
      const plain = find(name, isPath);
      let { value } = plain;
      // As for the parameter itself, `NAME_FILE` counts unless `NAME` is set in a source as high.
      for (const variable of [this.#fileVariables.get(name) ?? []].flat()) {
        const { entry, value: path } = find(variable, true);
        if (!path?.text || (value?.text && this.#rankOf(plain.entry) <= this.#rankOf(entry)))
          continue;
        const { text, error } = readValueFile(path.text, entry?.file.path, this.context);
        if (error)
          throw new FileError(
            error.code,
            message`${variable}: ${withoutValues(error.cause)}`,
            error.hint,
          );
        value = { text, inserted: [] };
      }
      if (value) result.inserted.push(value);
      return value?.text;
    };
    return { lookUp, isSet: (name) => this.isSet(name) };
  }
}
