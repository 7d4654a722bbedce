// Takes the command and its options out of a command line, and leaves the rest to the table.

import { usageError } from "../diagnostics/exit-error.js";
import { nearest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { SHARD_SYNTAX, toShard } from "../select/shard-spec.js";
import { loadPackage } from "../system/packages.js";
import { usesPositionals } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import {
  COMMANDS,
  type CommandName,
  isCommand,
  OPTIONS,
  type OptionName,
  optionIn,
  VALUE_NAMES,
  yieldingOptions,
} from "./definitions.js";

export interface Invocation {
  command: CommandName;
  tables: string[];
  /** It is about the table of `run`: as that command, or as in `explain run`. */
  isAboutRun: boolean;
  noFiles: boolean;
  options: Partial<Record<Exclude<OptionName, "table" | "no-files">, string>>;
  /** The table's flags, then any `--` and what follows it. */
  argv: string[];
}

/** Splits the words before `--`. `arg` gets only ours, since it would take the table's apart. */
function separate(
  argv: readonly string[],
  names: readonly string[],
): { own: string[]; others: string[] } {
  const own: string[] = [];
  const others: string[] = [];
  for (let index = 0; index < argv.length; index++) {
    const arg = argv[index]!;
    if (arg === "--") return { own, others: others.concat(argv.slice(index)) };
    const name = optionIn(arg);
    if (!name || !names.includes(name)) {
      others.push(arg);
    } else if (name === "no-files") {
      own.push(
        arg === "--no-files" ? arg : usageError("--no-files takes no value", "Write: --no-files"),
      );
    } else if (arg.includes("=")) {
      own.push(arg);
    } else {
      const value = argv[index + 1];
      own.push(`${arg}=${value === undefined || /^-./.test(value) ? "" : argv[++index]}`);
    }
  }
  return { own, others };
}

function parseOptions(own: string[]): Omit<Invocation, "command" | "argv" | "isAboutRun"> {
  if (own.length === 0) return { tables: [], noFiles: false, options: {} };
  const handlers = Object.entries(OPTIONS).map(([name, { type }]) => [
    `--${name}`,
    type === "boolean" ? Boolean : [String],
  ]);
  const {
    _,
    "--no-files": noFiles = false,
    ...lists
  } = loadPackage("arg")(Object.fromEntries(handlers), { argv: own });
  const options: Record<string, string> = {};
  for (const [flag, values] of Object.entries(lists) as [string, string[]][]) {
    if (values.includes(""))
      usageError(`${flag}: the value is missing`, `Write: ${flag} ${VALUE_NAMES[optionIn(flag)!]}`);
    if (flag === "--table") continue;
    if (values.length > 1) usageError(`${flag}: given twice`, "Give it once.");
    options[flag.slice(2)] = values[0]!;
  }
  return {
    tables: (lists["--table"] as string[] | undefined) ?? [],
    noFiles: Boolean(noFiles),
    options,
  };
}

function rejectMistypedCommand(arg: string | undefined): void {
  if (arg === undefined || arg[0] === "-") return;
  // `run` is so short that it is near too many words.
  const names = Object.keys(COMMANDS).filter((name) => name !== "" && name !== "run");
  const near = nearest(arg, [...names, "help"]);
  const hint =
    near[0] === "help" ? "Write: --help" : `Write ${listOf(near)}, or put the word after --`;
  if (near[0]) usageError(`${quoted(arg)} is not a command`, hint);
}

function checkOptions({ command, options: { print, shard, jobs } }: Invocation): void {
  const forms: readonly string[] = command === "" ? OPTIONS.print.values : ["json"];
  if (print !== undefined && !forms.includes(print)) {
    usageError(
      `--print: ${quoted(print)} is not a form of ${command || "the config"}`,
      `Give ${listOf(forms)}.`,
    );
  }
  if (jobs !== undefined && !/^(auto|[1-9]\d{0,3})$/.test(jobs)) {
    usageError(
      `--jobs: ${quoted(jobs)} is not a number of processes`,
      "Give a number from 1 to 9999, or auto for one on each core.",
    );
  }
  if (shard !== undefined && !toShard(shard))
    usageError(`--shard: ${quoted(shard)} is not valid: ${SHARD_SYNTAX}`);
}

/** For a command that takes only the first `count` words, and no flag of the table. */
export function rejectExtraArgs({ command, argv }: Invocation, count: number): void {
  const arg = argv[count];
  if (arg === undefined) return;
  usageError(`${command} does not take ${quoted(arg)}`, "runparams --help lists the options.");
}

/** The options that yield to a table's flag are read only once `tables` are known. */
export function readInvocation(
  argv: readonly string[],
  tables?: readonly CompiledTable[],
): Invocation {
  const everything = separate(argv, Object.keys(OPTIONS));
  const [first, second] = everything.others;
  // A table that the user names may have a use for the word `run`.
  const hasTable = everything.own.some((arg) => optionIn(arg) === "table");
  const command = isCommand(first) && !(first === "run" && hasTable) ? first : "";
  const isSubject = second === "run" && !hasTable && /^(explain|docs|schema)$/.test(command);
  if (!command && first !== "run" && tables && !tables.some(usesPositionals))
    rejectMistypedCommand(first);
  const isTaken = (name: string): boolean =>
    tables?.some(({ flags }) => flags.matching(name).length > 0) ?? true;
  const yielded = yieldingOptions(command).filter(
    (name) => argv.some((arg) => optionIn(arg) === name) && isTaken(name),
  );
  const names = COMMANDS[command].options.filter((name) => !yielded.includes(name));
  const { own, others } = separate(argv, names);
  if (command) others.splice(others.indexOf(command), 1);
  if (isSubject) others.splice(others.indexOf("run"), 1);
  const isAboutRun = isSubject || command === "run";
  const invocation: Invocation = { command, isAboutRun, ...parseOptions(own), argv: others };
  checkOptions(invocation);
  return invocation;
}
