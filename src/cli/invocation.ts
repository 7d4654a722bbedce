// Extracts the command and its options from a command line, and leaves the rest to the table.

import { tryHint } from "../diagnostics/diagnostic.js";
import { usageError } from "../diagnostics/exit-error.js";
import { nearest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { load } from "../system/load.js";
import { type CompiledTable, usesPositionals } from "../table/compiled.js";
import { hasFlag } from "../table/param.js";
import {
  COMMANDS,
  type CommandName,
  isCommand,
  OPTION_NAMES,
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

/** Separates our options from the other arguments, which `arg` would otherwise split up. */
function separate(
  argv: readonly string[],
  names: readonly OptionName[],
): { own: string[]; others: string[] } {
  const own: string[] = [];
  const others: string[] = [];
  for (let index = 0; index < argv.length; index++) {
    const arg = argv[index]!;
    if (arg === "--") return { own, others: others.concat(argv.slice(index)) };
    const name = optionIn(arg);
    if (!name || !names.includes(name)) {
      others.push(arg);
    } else if (!OPTIONS[name].value) {
      if (arg.includes("=")) usageError(`--${name} does not take a value`, tryHint(`--${name}`));
      own.push(arg);
    } else if (arg.includes("=")) {
      own.push(arg);
    } else {
      const value = argv[index + 1];
      own.push(`${arg}=${value === undefined || /^-./.test(value) ? "" : argv[++index]}`);
    }
  }
  return { own, others };
}

function checkedValue(name: OptionName, texts: string[], command: CommandName): string | string[] {
  const { value, repeatable, expected } = OPTIONS[name];
  if (texts.includes("")) usageError(`--${name} requires a value`, tryHint(`--${name} ${value}`));
  if (texts.length > 1 && !repeatable)
    usageError(`--${name} is given twice`, "Remove one of them.");
  for (const text of texts) {
    const valid = expected?.(text, command);
    if (valid) usageError(`--${name}: ${quoted(text)} is invalid`, `Expected ${valid}.`);
  }
  return repeatable ? texts : texts[0]!;
}

function parseOptions(argv: string[], command: CommandName): OptionValues {
  if (argv.length === 0) return {};
  const handlers = OPTION_NAMES.map((name) => [
    `--${name}`,
    OPTIONS[name].value ? [String] : Boolean,
  ]);
  const { _, ...parsed } = load("arg")(Object.fromEntries(handlers), { argv });
  return Object.fromEntries(
    Object.entries(parsed).map(([flag, value]) => {
      const name = optionIn(flag)!;
      return [name, Array.isArray(value) ? checkedValue(name, value, command) : value];
    }),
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

/** Called twice: first to find --table, and then with `tables`, whose flags can hide an option. */
export function readInvocation(
  argv: readonly string[],
  tables?: readonly CompiledTable[],
): Invocation {
  const everything = separate(argv, OPTION_NAMES);
  const [first, second] = everything.others;
  const hasTable = everything.own.some((arg) => optionIn(arg) === "table");
  const command = isCommand(first, hasTable) ? first : "";
  const owner = COMMANDS[command].describes && isCommand(second, hasTable) ? second : command;
  const tableOwner = COMMANDS[owner].ownTable ? owner : undefined;
  if (!command && tables && !tables.some(usesPositionals)) rejectMistypedCommand(first);

  const isHidden = (name: OptionName): boolean | undefined =>
    OPTIONS[name].tableWinsIn?.includes(command) &&
    everything.own.some((arg) => optionIn(arg) === name) &&
    (tables?.some(({ flags }) => flags.matching(name).some(hasFlag)) ?? true);
  const { own, others } = separate(
    argv,
    optionsOf(command).filter((name) => !isHidden(name)),
  );
  for (const name of new Set([command, tableOwner]))
    if (name) others.splice(others.indexOf(name), 1);
  return { command, tableOwner, options: parseOptions(own, command), argv: others };
}
