// Extracts the command and its options from a command line, and leaves the rest to the table.

import { tryHint } from "../config/diagnostics/diagnostic.js";
import { usageError } from "../config/diagnostics/exit-error.js";
import { nearest } from "../config/diagnostics/suggest.js";
import { errorSummary, listOf, quoted } from "../config/diagnostics/text.js";
import { type CompiledTable, usesPositionals } from "../config/table/compiled.js";
import { hasFlag } from "../config/table/param.js";
import { load } from "../system/load.js";
import {
  COMMANDS,
  type CommandName,
  isCommand,
  OPTIONS,
  type OptionName,
  type OptionValues,
  optionIn,
  optionsOf,
} from "./definitions.js";

export interface Invocation {
  command: CommandName;
  /** The command whose own table is in use: `run`, for both `run` and `explain run`. */
  tableOwner: CommandName | undefined;
  options: OptionValues;
  /** The table's flags, then any `--` and what follows it. */
  argv: string[];
}

function missingValue(name: OptionName): never {
  usageError(`--${name} requires a value`, tryHint(`--${name} ${OPTIONS[name].value}`));
}

function checkedValue(name: OptionName, texts: string[], command: CommandName): string | string[] {
  const { repeatable, expected } = OPTIONS[name];
  if (texts.includes("")) missingValue(name);
  if (texts.length > 1 && !repeatable)
    usageError(`--${name} is given twice`, "Remove one of them.");
  for (const text of texts) {
    const valid = expected?.(text, command);
    if (valid) usageError(`--${name}: ${quoted(text)} is invalid`, `Expected ${valid}.`);
  }
  return repeatable ? texts : texts[0]!;
}

/** `arg` would split `-t@slow` into letters. With this prefix, it is an unknown long option. */
const ESCAPE = "--\0";

function runArg(
  argv: readonly string[],
  names: readonly OptionName[],
): Record<string, unknown> & { _: string[] } {
  const spec = names.map((name) => [`--${name}`, OPTIONS[name].value ? [String] : Boolean]);
  try {
    const escaped = argv.map((arg) => (/^-[^-]/.test(arg) ? ESCAPE + arg : arg));
    const result = load("arg")(Object.fromEntries(spec), { argv: escaped, permissive: true });
    return { ...result, _: result._.map((arg) => arg.replace(ESCAPE, "")) };
  } catch (thrown) {
    // With unknown options allowed, its only error is a missing value.
    return missingValue(optionIn(errorSummary(thrown).split(" ").at(-1)!)!);
  }
}

/** Moves the options with these names from `argv` to `options`. */
function takeOptions(invocation: Invocation, names: readonly OptionName[]): Invocation {
  const { argv, command } = invocation;
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const given = argv.slice(0, end).filter((arg) => names.includes(optionIn(arg)!));
  if (given.length === 0) return invocation;
  // `arg` would ignore the value.
  const misused = optionIn(
    given.find((arg) => arg.includes("=") && !OPTIONS[optionIn(arg)!].value) ?? "",
  );
  if (misused) usageError(`--${misused} does not take a value`, tryHint(`--${misused}`));
  const { _: others, ...parsed } = runArg(argv.slice(0, end), names);
  const options = Object.entries(parsed).map(([flag, value]) => {
    const name = optionIn(flag)!;
    return [name, Array.isArray(value) ? checkedValue(name, value, command) : value];
  });
  return {
    ...invocation,
    options: { ...invocation.options, ...Object.fromEntries(options) },
    argv: others.concat(argv.slice(end)),
  };
}

/** The index of the first argument that is neither one of our options nor its value. */
function firstOtherArgument(argv: readonly string[]): number {
  const takesNext = (arg = ""): boolean =>
    !arg.includes("=") && Boolean(OPTIONS[optionIn(arg)!]?.value);
  return argv.findIndex(
    (arg, at) => !optionIn(arg) && (/^-./.test(arg) || !takesNext(argv[at - 1])),
  );
}

function rejectMistypedCommand(arg: string | undefined): void {
  if (arg === undefined || arg[0] === "-") return;
  // Too many words are one edit away from a name of three letters.
  const near = nearest(arg, [...Object.keys(COMMANDS).filter((name) => name.length > 3), "help"]);
  if (near.length === 0) return;
  const hint =
    near[0] === "help"
      ? tryHint("--help")
      : `Did you mean ${listOf(near)}? If not, put the argument after --`;
  usageError(`unknown command ${quoted(arg)}`, hint);
}

/** For a command that takes `count` arguments and none of the table's flags. */
export function rejectExtraArgs({ command, argv }: Invocation, count: number): void {
  const arg = argv[count];
  if (arg === undefined) return;
  usageError(
    `${command} does not take ${quoted(arg)}`,
    "Run runparams --help to list the options.",
  );
}

/** These are ours whatever the command and the tables are. */
const GLOBAL_OPTIONS: readonly OptionName[] = ["table", "config-file", "env-file", "no-files"];

/** Reads what is needed to load the tables: the command, and the global options. */
export function readInvocation(argv: readonly string[]): Invocation {
  const start: Invocation = { command: "", tableOwner: undefined, options: {}, argv: [...argv] };
  const { options, argv: others } = takeOptions(start, GLOBAL_OPTIONS);
  const takeCommand = (test: (name: CommandName) => unknown): CommandName => {
    const at = firstOtherArgument(others);
    const name = others[at];
    if (!isCommand(name, "table" in options) || !test(name)) return "";
    others.splice(at, 1);
    return name;
  };
  const command = takeCommand(() => true);
  const owner = COMMANDS[command].describes
    ? takeCommand((name) => COMMANDS[name].ownTable)
    : command;
  return {
    command,
    tableOwner: COMMANDS[owner].ownTable ? owner : undefined,
    options,
    argv: others,
  };
}

/** `-h` asks for help unless a table has it, or it is a flag's value. */
export function withShortHelp(
  invocation: Invocation,
  tables: readonly CompiledTable[],
): Invocation {
  const { argv } = invocation;
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const isTaken = (at: number): boolean =>
    tables.some(({ syntax, flags, definition }) => {
      const before = syntax.read(flags, argv[at - 1] ?? "", "-h");
      if (before.kind === "flag" && before.argCount === 2) return true;
      return definition.commands || syntax.read(flags, "-h", undefined).kind !== "unknown";
    });
  return {
    ...invocation,
    argv: argv.map((arg, at) => (arg === "-h" && at < end && !isTaken(at) ? "--help" : arg)),
  };
}

/** Reads the command's other options, except those that a table's flag hides. */
export function withCommandOptions(
  invocation: Invocation,
  tables: readonly CompiledTable[],
): Invocation {
  const { command, argv } = invocation;
  if (!command && !tables.some(usesPositionals))
    rejectMistypedCommand(argv[firstOtherArgument(argv)]);
  const isHidden = (name: OptionName): boolean | undefined =>
    OPTIONS[name].tableWinsIn?.includes(command) &&
    tables.some(({ flags }) => flags.matching(name).some(hasFlag));
  const given = new Set(argv.map(optionIn));
  return takeOptions(
    invocation,
    optionsOf(command).filter((name) => given.has(name) && !isHidden(name)),
  );
}
