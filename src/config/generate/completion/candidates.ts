import { oneLine, printable } from "../../diagnostics/text.js";
import { isVisible } from "../../help/topics.js";
import {
  type CompiledTable,
  commandNames,
  defaultCommandOf,
  usesPositionals,
  visibleSubcommands,
} from "../../table/compiled.js";
import { longFlag, negatedFlag, shortFlag } from "../../table/flag-format.js";
import { hasFlag, type Param } from "../../table/param.js";

export interface Candidate {
  /** Ends in "=" if the flag needs an attached value. */
  text: string;
  help: string;
}

/** Matches a flag. With `isPrefix`, it also matches anything that starts with `shortest`. */
export interface FlagPattern {
  shortest: string;
  isPrefix: boolean;
  /** The value follows "=". Otherwise it is the next argument. */
  joined: boolean;
}

export interface ValueCompletion {
  triggers: FlagPattern[];
  values: string[];
  levels: string[];
  files: boolean;
  separator: string;
  /** The flag takes all arguments up to the next flag. */
  isVariadic?: boolean;
}

export interface Completions {
  /** The subcommands, each with the values that may follow it. */
  commands: (Candidate & { followers?: readonly string[] })[];
  flags: Candidate[];
  values: ValueCompletion[];
  /** The short flags that another may follow in the same argument, as in `-vo`. */
  switches: string[];
  positionals: Pick<ValueCompletion, "values" | "files">;
}

function flagCandidates(table: CompiledTable, param: Param): Candidate[] {
  const { syntax } = table;
  const equals = param.optional || syntax.valueSeparator === " " ? "" : "=";
  const texts = param.builtin === "usage" ? [] : param.longFlags.map((flag) => flag + equals);
  const short = param.builtin === "usage" ? param.flag : shortFlag(syntax, param);
  const help = oneLine(param.spec.help ?? "");
  const words = (short ? [...texts, short] : texts).map((text) => ({ text, help }));
  return param.negatable
    ? [...words, { text: negatedFlag(syntax, param), help: `Turn off ${param.name}` }]
    : words;
}

function triggersOf(table: CompiledTable, param: Param): FlagPattern[] {
  const { syntax, flags } = table;
  const declared = param.names.map((name) => longFlag(syntax, name));
  const spellings =
    param.builtin === "usage" ? [] : [...new Set([...param.longFlags, ...declared])];
  const isUniquePrefix = (prefix: string): boolean => {
    const key = syntax.key(prefix.slice(syntax.dashes.length));
    const [only, other] = flags.matching(key);
    return only === param && !other && !flags.exact(key);
  };
  const longs = spellings.map((flag) => {
    let { length } = flag;
    while (length > syntax.dashes.length + 2 && isUniquePrefix(flag.slice(0, length - 1))) length--;
    return { shortest: flag.slice(0, length), isPrefix: length < flag.length };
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
    return [...topics.map(({ name }) => name), ...commandNames(table)];
  }
  if (param.builtin) return [];
  if (param.spec.file === "sink") return ["stdout", "stderr"];
  return param.type.choices ?? [];
}

function takesFiles(table: CompiledTable, param: Param): boolean {
  return Boolean(param.spec.file) || param.type.kind === "path" || param === table.configParam;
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
    files:
      isOpen || params.some((param) => takesFiles(table, param) || param.type.kind === "string"),
  };
}

/** Combines tables that share a command line. A default command's flags are offered at the top. */
export function completionsOf(roots: readonly [CompiledTable, ...CompiledTable[]]): Completions {
  const tables = roots.map((root) => defaultCommandOf(root) ?? root);
  const params = tables.flatMap((table) =>
    [...table.params, ...table.builtins]
      .filter((param) => !param.hidden && hasFlag(param))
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
  const commands = visibleSubcommands(roots[0]).map(({ path, spec }) => ({
    text: path.at(-1) ?? "",
    help: oneLine(spec.description ?? ""),
  }));
  const switches = params.flatMap(([table, param]) => {
    const short = shortFlag(table.syntax, param);
    const token = short && table.syntax.read(table.flags, short + short.slice(1));
    return token && token.kind === "flag" && token.before && /^-\w$/.test(short) ? short : [];
  });
  return {
    commands,
    switches,
    flags: [...flags.values()],
    values,
    positionals: positionalCompletion(tables[0] ?? roots[0]),
  };
}

/** In the scripts, a flag is followed by "=" if its value is attached, and otherwise by ":". */
export function triggerPattern({ shortest, isPrefix, joined }: FlagPattern): string {
  return `${shortest}${isPrefix ? "*" : ""}${joined ? "=" : ":"}`;
}
