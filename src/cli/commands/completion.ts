import { usageError } from "../../config/diagnostics/exit-error.js";
import { listOf, quoted } from "../../config/diagnostics/text.js";
import { type Completions, completionsOf } from "../../config/generate/completion/candidates.js";
import { type Program, programOf } from "../../config/generate/completion/program.js";
import { SCRIPTS } from "../../config/generate/completion/script.js";
import { compile } from "../../config/table/compile.js";
import { runTable } from "../../runner/table.js";
import {
  COMMANDS,
  OPTION_NAMES,
  OPTIONS,
  type OptionName,
  optionsOf,
  PRESETS,
} from "../definitions.js";
import { rejectExtraArgs } from "../invocation.js";
import type { Session } from "../session.js";

const SHELLS = Object.keys(SCRIPTS);

function withOptions(completions: Completions, names: readonly OptionName[]): Completions {
  const flags = names.map((name) => ({ text: `--${name}`, help: OPTIONS[name].help }));
  const values = names.flatMap((name) => {
    const { value, choices = [], isFile = false } = OPTIONS[name];
    const triggers = [true, false].map((joined) => ({
      shortest: `--${name}`,
      isPrefix: false,
      joined,
    }));
    return value
      ? { triggers, values: [...choices], levels: [], files: isFile, separator: "" }
      : [];
  });
  return {
    ...completions,
    flags: [...flags, ...completions.flags],
    values: [...values, ...completions.values],
  };
}

function ownProgram({ tables }: Session): Program {
  const commands = Object.entries(COMMANDS).flatMap(([text, { help }]) =>
    text ? { text, help, ...(text === "completion" && { followers: SHELLS }) } : [],
  );
  const general = { ...completionsOf(tables), commands, positionals: { values: [], files: false } };
  const scopes = [
    withOptions(general, OPTION_NAMES),
    withOptions(completionsOf([compile(runTable)]), optionsOf("run")),
  ];
  return { names: ["runparams"], scopes, transitions: [{ from: 0, word: "run", to: 1 }] };
}

export function completionText(session: Session): string {
  const { argv, options } = session.invocation;
  const [shell = ""] = argv;
  if (!SHELLS.includes(shell)) {
    usageError(
      shell
        ? `completion: unknown shell ${quoted(shell)}`
        : "completion requires the name of a shell",
      `Expected ${listOf(SHELLS)}.`,
    );
  }
  rejectExtraArgs(session.invocation, 1);
  const script = SCRIPTS[shell as keyof typeof SCRIPTS];
  const { tables } = session;
  if (options.program) return script(programOf(tables, options.program));
  // A table from a file belongs to another program, so the script is for that program.
  const custom = tables.find(({ definition }) => PRESETS.get(definition.name) !== definition);
  return script(custom ? programOf(tables, custom.definition.name) : ownProgram(session));
}
