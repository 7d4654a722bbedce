// The commands and options of `runparams`. Parsing, help and completion are derived from them.

import { listOf } from "../config/diagnostics/text.js";
import type { AnyTable } from "../config/table/table.js";
import { boostTest } from "../presets/boost.js";
import { testToolBox } from "../presets/ttb.js";
import { SHARD_PARAMETER, SHARD_SYNTAX, toShard } from "../select/shard-spec.js";

export interface CommandDefinition {
  usage: string;
  help: string;
  /** Loads the command's own table, which takes the place of --table. */
  ownTable?: () => Promise<AnyTable>;
  /** It can describe another command's own table, as in `explain run`. */
  describes?: true;
  /** The arguments after `--` are a program, and not positional arguments of the table. */
  takesProgram?: true;
}

export type CommandName =
  "" | "run" | "explain" | "select" | "exec" | "schema" | "docs" | "completion";

/** The command "" runs when none is named. */
export const COMMANDS: Record<CommandName, CommandDefinition> = {
  "": {
    usage: "[FLAGS] [-- REST]",
    help: "Print the config as JSON, or in the format given by --print",
  },
  run: {
    usage: "[FLAGS] BINARIES... [-- ARGUMENTS]",
    help: "Run Boost.Test binaries on all cores, with timeouts and retries",
    ownTable: async () => (await import("../runner/table.js")).runTable,
  },
  explain: {
    usage: "[run] [FLAGS]",
    help: "Show each value, where it came from and what it overrode",
    describes: true,
  },
  select: {
    usage: "[FLAGS] [-- BINARY]",
    help: "Print the test cases that would run, from --tree or the binary after --",
    takesProgram: true,
  },
  exec: {
    usage: "[FLAGS] -- PROGRAM [ARGUMENTS]",
    help: "Run the program after -- with the settings in its environment",
    takesProgram: true,
  },
  schema: { usage: "", help: "Print the JSON Schema of the table's config file", describes: true },
  docs: {
    usage: "[run]",
    help: "Print the table's reference as Markdown, a man page or a .env.example",
    describes: true,
  },
  completion: {
    usage: "SHELL",
    help: "Print a completion script for bash, zsh, fish or powershell",
  },
};

export interface OptionDefinition {
  help: string;
  /** The value's name in help. An option without one is a switch. */
  value?: string;
  commands: readonly CommandName[];
  /** In these commands, a table's flag of the same name has priority over the option. */
  tableWinsIn?: readonly CommandName[];
  repeatable?: true;

  choices?: readonly string[];
  isFile?: true;
  /** Returns a description of the valid values if `text` is not one of them. */
  expected?(text: string, command: CommandName): string | false;
}

export const PRESETS = new Map<string, AnyTable>(
  [boostTest, testToolBox].map((table) => [table.name, table]),
);

const ALL = Object.keys(COMMANDS) as CommandName[];
const WITH_ANY_TABLE = ALL.filter((name) => !COMMANDS[name].ownTable);
const FORMATS = ["json", "env", "shell", "powershell", "argv"];

const DOCS_FORMATS = ["markdown", "man", "env"];

const DEFINITIONS = {
  table: {
    value: "NAME|FILE",
    commands: WITH_ANY_TABLE,
    repeatable: true,
    choices: [...PRESETS.keys()],
    isFile: true,
    help: "boost-test (the default), ttb, or a JSON, YAML or JavaScript file; repeatable",
  },
  "config-file": {
    value: "FILE",
    commands: ALL,
    repeatable: true,
    isFile: true,
    help: "Read this config file instead of searching for one; repeatable, and later files win",
  },
  "env-file": {
    value: "FILE",
    commands: ALL,
    isFile: true,
    help: "Read this .env file instead of searching for one",
  },
  "no-files": { commands: ALL, help: "Do not search for a config file or a .env file" },
  profile: {
    value: "NAME",
    commands: ALL,
    tableWinsIn: ALL,
    help: "Use this profile from the config files",
  },
  program: {
    value: "NAME",
    commands: WITH_ANY_TABLE,
    help: "The program's name, for help, completion and default sinks",
  },
  print: {
    value: FORMATS.join("|"),
    commands: ["", "explain", "select", "docs"],
    tableWinsIn: ["select"],
    choices: FORMATS,
    expected(text, command) {
      const formats = command === "" ? FORMATS : command === "docs" ? DOCS_FORMATS : ["json"];
      return !formats.includes(text) && listOf(formats);
    },
    help: `The output format. For docs, it is ${listOf(DOCS_FORMATS)}`,
  },
  tree: {
    value: "FILE",
    commands: ["select"],
    isFile: true,
    help: "The test tree, as JSON or YAML",
  },
  shard: {
    value: SHARD_PARAMETER.placeholder,
    commands: ["select"],
    expected: (text) => !toShard(text) && SHARD_SYNTAX,
    help: SHARD_PARAMETER.help,
  },
} as const satisfies Record<string, OptionDefinition>;

export type OptionName = keyof typeof DEFINITIONS;

export const OPTIONS: Record<OptionName, OptionDefinition> = DEFINITIONS;

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

type ValueOf<Option> = Option extends { repeatable: true }
  ? string[]
  : Option extends { value: string }
    ? string
    : true;

export type OptionValues = { [Name in OptionName]?: ValueOf<(typeof DEFINITIONS)[Name]> };

export function optionsOf(command: CommandName): OptionName[] {
  return OPTION_NAMES.filter((name) => OPTIONS[name].commands.includes(command));
}

/** With --table, the name of a command that has its own table is an ordinary argument. */
export function isCommand(arg: string | undefined, hasTableOption: boolean): arg is CommandName {
  if (!arg || !Object.hasOwn(COMMANDS, arg)) return false;
  return !(hasTableOption && COMMANDS[arg as CommandName].ownTable);
}

/** Returns the option that an argument names. Options cannot be abbreviated. */
export function optionIn(arg: string): OptionName | undefined {
  const name = arg.startsWith("--") ? arg.slice(2).split("=", 1)[0]! : "";
  return Object.hasOwn(OPTIONS, name) ? (name as OptionName) : undefined;
}
