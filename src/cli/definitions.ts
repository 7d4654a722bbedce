// The commands and their options. Parsing, help and completion all come from here.

import type { ParameterMap } from "../table/table.js";

export const OPTIONS = {
  table: {
    type: "string",
    file: true,
    help: "boost-test (the default), ttb, or a JSON, YAML or module file; repeatable",
  },
  "config-file": { type: "string", file: true, help: "Read this config file, and search for none" },
  "env-file": { type: "string", file: true, help: "Read this .env file, and search for none" },
  "no-files": { type: "boolean", help: "Search for no config file and no .env" },
  profile: { type: "string", help: "Use this profile of the config files" },
  program: { type: "string", help: "The program's name, for help, completion and default sinks" },
  print: {
    type: "enum",
    values: ["json", "env", "shell", "powershell", "argv"],
    help: "The form of the output",
  },
  tree: { type: "string", file: true, help: "For select: the test tree, as JSON or YAML" },
  shard: { type: "string", help: "For select and exec: part I of N of the tests, as I/N" },
  jobs: { type: "string", help: "For exec: run the cases of one binary in N processes at once" },
} as const satisfies ParameterMap;

export type OptionName = keyof typeof OPTIONS;

export const VALUE_NAMES: Record<OptionName, string> = {
  table: "NAME|FILE",
  "config-file": "FILE",
  "env-file": "FILE",
  "no-files": "",
  profile: "NAME",
  program: "NAME",
  print: OPTIONS.print.values.join("|"),
  tree: "FILE",
  shard: "I/N",
  jobs: "N|auto",
};

const EVERYWHERE = ["table", "config-file", "env-file", "no-files", "profile", "program"] as const;

/** The command "" is the one that runs when none is named. `usage` is what follows its options. */
export const COMMANDS = {
  "": {
    options: [...EVERYWHERE, "print"],
    usage: "[THE TABLE'S FLAGS] [-- REST]",
    help: "Print the config as JSON, or what was set with --print",
  },
  run: {
    options: ["config-file", "env-file", "no-files", "profile"],
    usage: "[FLAGS] BINARIES... [-- WORDS FOR EACH]",
    help: "Run Boost.Test binaries on all cores, with timeouts and retries",
  },
  explain: {
    options: [...EVERYWHERE, "print"],
    usage: "[run] [THE TABLE'S FLAGS]",
    help: "Show each value, where it came from and what it overrode",
  },
  select: {
    options: [...EVERYWHERE, "tree", "shard", "print"],
    usage: "[THE TABLE'S FLAGS] [-- BINARY]",
    help: "Print the cases that would run, from --tree or the binary after --",
  },
  exec: {
    options: [...EVERYWHERE, "shard", "jobs"],
    usage: "[THE TABLE'S FLAGS] -- PROGRAM [ARGUMENTS]",
    help: "Run the program after -- with the settings in its environment",
  },
  schema: {
    options: EVERYWHERE,
    usage: "",
    help: "Print the JSON Schema of the table's config file",
  },
  docs: { options: EVERYWHERE, usage: "[run]", help: "Print the table's reference as Markdown" },
  completion: {
    options: EVERYWHERE,
    usage: "SHELL",
    help: "Print a completion script for bash, zsh, fish or powershell",
  },
} as const satisfies Record<
  string,
  { options: readonly OptionName[]; usage: string; help: string }
>;

export type CommandName = keyof typeof COMMANDS;

/** These options leave their word to a table that has such a flag, so that no stored table breaks. */
export function yieldingOptions(command: CommandName): OptionName[] {
  return command === "select" ? ["jobs", "profile", "print"] : ["jobs", "profile"];
}

export function isCommand(arg: string | undefined): arg is CommandName {
  return Boolean(arg) && Object.hasOwn(COMMANDS, arg!);
}

/** The option that a word spells in full. */
export function optionIn(arg: string): OptionName | undefined {
  const name = arg.startsWith("--") ? arg.slice(2).split("=", 1)[0]! : "";
  return Object.hasOwn(OPTIONS, name) ? (name as OptionName) : undefined;
}
