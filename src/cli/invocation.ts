// Takes the command and its options out of a command line, and leaves the rest to the table.

import { misuse } from "../diagnostics/exit-error.js";
import { nearest } from "../diagnostics/suggest.js";
import { listed, quoted } from "../diagnostics/text.js";
import { SHARD_FORM, shardOf } from "../select/shard-spec.js";
import { loadPackage } from "../system/packages.js";
import { takesWords } from "../table/commands.js";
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
    const word = argv[index]!;
    if (word === "--") return { own, others: others.concat(argv.slice(index)) };
    const name = optionIn(word);
    if (!name || !names.includes(name)) {
      others.push(word);
    } else if (name === "no-files") {
      own.push(
        word === "--no-files" ? word : misuse("--no-files takes no value", "Write: --no-files"),
      );
    } else if (word.includes("=")) {
      own.push(word);
    } else {
      const value = argv[index + 1];
      own.push(`${word}=${value === undefined || /^-./.test(value) ? "" : argv[++index]}`);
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
      misuse(`${flag}: the value is missing`, `Write: ${flag} ${VALUE_NAMES[optionIn(flag)!]}`);
    if (flag === "--table") continue;
    if (values.length > 1) misuse(`${flag}: given twice`, "Give it once.");
    options[flag.slice(2)] = values[0]!;
  }
  return {
    tables: (lists["--table"] as string[] | undefined) ?? [],
    noFiles: Boolean(noFiles),
    options,
  };
}

function refuseNearCommand(word: string | undefined): void {
  if (word === undefined || word[0] === "-") return;
  // `run` is so short that it is near too many words.
  const names = Object.keys(COMMANDS).filter((name) => name !== "" && name !== "run");
  const near = nearest(word, [...names, "help"]);
  const hint =
    near[0] === "help" ? "Write: --help" : `Write ${listed(near)}, or put the word after --`;
  if (near[0]) misuse(`${quoted(word)} is not a command`, hint);
}

function checkOptions({ command, options: { print, shard, jobs } }: Invocation): void {
  const forms: readonly string[] = command === "" ? OPTIONS.print.values : ["json"];
  if (print !== undefined && !forms.includes(print)) {
    misuse(
      `--print: ${quoted(print)} is not a form of ${command || "the config"}`,
      `Give ${listed(forms)}.`,
    );
  }
  if (jobs !== undefined && !/^(auto|[1-9]\d{0,3})$/.test(jobs)) {
    misuse(
      `--jobs: ${quoted(jobs)} is not a number of processes`,
      "Give a number from 1 to 9999, or auto for one on each core.",
    );
  }
  if (shard !== undefined && !shardOf(shard))
    misuse(`--shard: ${quoted(shard)} is not valid: ${SHARD_FORM}`);
}

/** For a command that takes only the first `count` words, and no flag of the table. */
export function refuseWords({ command, argv }: Invocation, count: number): void {
  const word = argv[count];
  if (word === undefined) return;
  misuse(`${command} does not take ${quoted(word)}`, "runparams --help lists the options.");
}

/** The options that yield to a table's flag are read only once `tables` are known. */
export function readInvocation(
  argv: readonly string[],
  tables?: readonly CompiledTable[],
): Invocation {
  const everything = separate(argv, Object.keys(OPTIONS));
  const [first, second] = everything.others;
  // A table that the user names may have a use for the word `run`.
  const hasTable = everything.own.some((word) => optionIn(word) === "table");
  const command = isCommand(first) && !(first === "run" && hasTable) ? first : "";
  const isSubject = second === "run" && !hasTable && /^(explain|docs|schema)$/.test(command);
  if (!command && first !== "run" && tables && !tables.some(takesWords)) refuseNearCommand(first);
  const isTaken = (name: string): boolean =>
    tables?.some(({ flags }) => flags.matching(name).length > 0) ?? true;
  const yielded = yieldingOptions(command).filter(
    (name) => argv.some((word) => optionIn(word) === name) && isTaken(name),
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
