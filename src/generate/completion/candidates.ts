// What Tab can offer, in a form that each shell's script is written from.

import { oneLine, printable } from "../../diagnostics/text.js";
import { isVisible } from "../../help/topics.js";
import { defaultCommandOf, subcommandsOf, usesPositionals } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { displayName, longFlag, negatedFlag, shortFlag } from "../../table/flag-format.js";
import type { Param } from "../../table/param.js";
import { stringType } from "../../values/string.js";

export interface Candidate {
  /** A flag that needs a value joined on ends in "=". */
  text: string;
  help: string;
}

/** A flag in full, or any start of it from `shortest` on. */
export interface FlagPattern {
  shortest: string;
  isPrefix: boolean;
  /** The value follows "=", or else it is the next word. */
  joined: boolean;
}

/** What can be typed as one flag's value. */
export interface ValueCompletion {
  triggers: FlagPattern[];
  /** For loggers, the formats. */
  values: string[];
  /** Only loggers have any. */
  levels: string[];
  files: boolean;
  separator: string;
  /** Each word up to the next flag is a value too. */
  isVariadic?: boolean;
}

/** What is offered in one command, or in a program that has none. */
export interface Completions {
  /** The next word, and what may follow each. */
  commands: (Candidate & { followers?: readonly string[] })[];
  flags: Candidate[];
  values: ValueCompletion[];
  /** What a word that is no flag can be, beside a command. */
  positionals: Pick<ValueCompletion, "values" | "files">;
}

/** The long names that are offered: of `outDir` and `out-dir`, only the one that help shows. */
function namesOf({ flags }: CompiledTable, param: Param): string[] {
  if (param.builtin === "usage") return [];
  return param.names.map((name) => displayName(flags, param, name));
}

function flagCandidates(table: CompiledTable, param: Param): Candidate[] {
  const { syntax } = table;
  const equals = param.optional || syntax.valueSeparator === " " ? "" : "=";
  const texts = namesOf(table, param).map((name) => longFlag(syntax, name) + equals);
  const short = param.builtin === "usage" ? param.flag : shortFlag(syntax, param);
  const help = oneLine(param.spec.help ?? "");
  const words = (short ? [...texts, short] : texts).map((text) => ({ text, help }));
  return param.negatable
    ? [...words, { text: negatedFlag(syntax, param), help: `Turn off ${param.name}` }]
    : words;
}

function triggersOf(table: CompiledTable, param: Param): FlagPattern[] {
  const { syntax, flags } = table;
  const names =
    param.builtin === "usage" ? [] : [...new Set([...namesOf(table, param), ...param.names])];
  const longs = names.map((name) => {
    const key = syntax.key(name);
    const isOwn = (start: string): boolean => {
      const [only, other] = flags.matching(start);
      return only === param && !other && !flags.exact(start);
    };
    let length = key.length;
    while (length > 2 && isOwn(key.slice(0, length - 1))) length--;
    return { shortest: longFlag(syntax, key.slice(0, length)), isPrefix: length < key.length };
  });
  const short = shortFlag(syntax, param);
  return [
    ...(syntax.valueSeparator === " " ? [] : longs.map((long) => ({ ...long, joined: true }))),
    ...(syntax.longTakesNext(param) ? longs.map((long) => ({ ...long, joined: false })) : []),
    ...(short && syntax.shortTakesNext(param)
      ? [{ shortest: short, isPrefix: false, joined: false }]
      : []),
  ];
}

function typeable(words: readonly string[]): string[] {
  return words.filter((word) => word !== "" && printable(word) === word);
}

function choicesOf(table: CompiledTable, param: Param): readonly string[] {
  if (param.builtin === "help") {
    const topics = [...table.params, ...table.groups.values()].filter(isVisible);
    return [...topics.map(({ name }) => name), ...table.commands.keys()];
  }
  if (param.builtin) return [];
  if (param.spec.file === "sink") return ["stdout", "stderr"];
  return param.type.choices?.(param.spec) ?? [];
}

function takesFiles(table: CompiledTable, param: Param): boolean {
  return (
    Boolean(param.spec.file) || param.type.isPath || param.name === table.definition.configParameter
  );
}

function valueCompletionOf(table: CompiledTable, param: Param): ValueCompletion {
  return {
    triggers: triggersOf(table, param),
    values: typeable(choicesOf(table, param)),
    levels: typeable(param.spec.levels ?? []),
    files: takesFiles(table, param),
    separator: typeable([param.separator ?? ""])[0] ?? "",
    isVariadic: param.spec.variadic,
  };
}

function positionalCompletion(table: CompiledTable): Completions["positionals"] {
  const params = table.positionals.filter(isVisible);
  const isOpen =
    !usesPositionals(table) ||
    (table.passthrough === "from-first-word" && table.commands.size === 0);
  return {
    values: typeable(params.flatMap((param) => choicesOf(table, param))),
    files: isOpen || params.some((param) => takesFiles(table, param) || param.type === stringType),
  };
}

/** The offers of tables that share a command line. Without a command, those of the default one hold. */
export function completionsOf(roots: readonly [CompiledTable, ...CompiledTable[]]): Completions {
  const tables = roots.map((root) => defaultCommandOf(root) ?? root);
  const params = tables.flatMap((table) =>
    [...table.params, ...table.builtins]
      .filter((param) => !param.hidden && !param.positional)
      .map((param) => [table, param] as const),
  );
  const flags = new Map(
    params.flatMap((each) => flagCandidates(...each)).map((word) => [word.text, word]),
  );
  const values = params
    .map(([table, param]) =>
      valueCompletionOf(param.builtin ? (roots[tables.indexOf(table)] ?? table) : table, param),
    )
    .filter((completion) => completion.triggers.length > 0);
  const commands = subcommandsOf(roots[0]).map(({ path, spec }) => ({
    text: path.at(-1) ?? "",
    help: oneLine(spec.description ?? ""),
  }));
  return {
    commands,
    flags: [...flags.values()],
    values,
    positionals: positionalCompletion(tables[0] ?? roots[0]),
  };
}

/** The scripts match a flag followed by "=" if its value is joined on, and by ":" if not. */
export function triggerPattern({ shortest, isPrefix, joined }: FlagPattern): string {
  return `${shortest}${isPrefix ? "*" : ""}${joined ? "=" : ":"}`;
}

/** The patterns of the flags whose value is the next word, each followed by ":". */
export function separateValuePatterns(completions: readonly ValueCompletion[]): string[] {
  return completions.flatMap(({ triggers }) =>
    triggers.filter(({ joined }) => !joined).map(triggerPattern),
  );
}
