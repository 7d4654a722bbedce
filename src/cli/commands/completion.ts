// Prints a completion script for runparams itself, or for the program of a table.

import { runTable } from "../../binaries/run-table.js";
import { usageError } from "../../diagnostics/exit-error.js";
import { listOf, quoted } from "../../diagnostics/text.js";
import { type Completions, completionsOf } from "../../generate/completion/candidates.js";
import { type Program, programOf } from "../../generate/completion/program.js";
import { SCRIPTS } from "../../generate/completion/script.js";
import { compile } from "../../table/compile.js";
import { COMMANDS, OPTIONS } from "../definitions.js";
import { rejectExtraArgs } from "../invocation.js";
import type { Session } from "../session.js";
import { PRESETS } from "../tables.js";

const SHELLS = Object.keys(SCRIPTS);

function withOptions(offers: Completions, names: readonly string[]): Completions {
  const options = Object.entries(OPTIONS).filter(([name]) => names.includes(name));
  const flags = options.map(([name, { help }]) => ({ text: `--${name}`, help }));
  const values = options.flatMap(([name, option]) => {
    if (option.type === "boolean") return [];
    const triggers = [true, false].map((joined) => ({
      shortest: `--${name}`,
      isPrefix: false,
      joined,
    }));
    const choices =
      name === "table" ? [...PRESETS.keys()] : "values" in option ? [...option.values] : [];
    return { triggers, values: choices, levels: [], files: "file" in option, separator: "" };
  });
  return { ...offers, flags: [...flags, ...offers.flags], values: [...values, ...offers.values] };
}

function ownProgram({ tables }: Session): Program {
  const commands = Object.entries(COMMANDS).flatMap(([text, { help }]) =>
    text ? { text, help, ...(text === "completion" && { followers: SHELLS }) } : [],
  );
  const general = { ...completionsOf(tables), commands, positionals: { values: [], files: false } };
  const scopes = [
    withOptions(general, Object.keys(OPTIONS)),
    withOptions(completionsOf([compile(runTable)]), COMMANDS.run.options),
  ];
  return { names: ["runparams"], scopes, transitions: [{ from: 0, word: "run", to: 1 }] };
}

export function completionText(session: Session): string {
  const { argv, options } = session.invocation;
  const [shell = ""] = argv;
  if (!SHELLS.includes(shell)) {
    usageError(
      shell ? `completion: ${quoted(shell)} is not a known shell` : "completion needs a shell",
      `Give ${listOf(SHELLS)}.`,
    );
  }
  rejectExtraArgs(session.invocation, 1);
  const script = SCRIPTS[shell as keyof typeof SCRIPTS];
  const { tables } = session;
  if (options.program) return script(programOf(tables, options.program));
  // A table from a file is some program's own, and names it.
  const own = tables.find(({ definition }) => PRESETS.get(definition.name) !== definition);
  return script(own ? programOf(tables, own.definition.name) : ownProgram(session));
}
