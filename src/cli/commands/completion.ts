// Prints a completion script for runparams itself, or for the program of a table.

import { misuse } from "../../diagnostics/stop.js";
import { listed, quoted } from "../../diagnostics/text.js";
import { type Offers, offersOf } from "../../generate/completion/offers.js";
import { programOf } from "../../generate/completion/program.js";
import { SCRIPTS } from "../../generate/completion/script.js";
import { COMMANDS, OPTIONS } from "../grammar.js";
import { refuseWords } from "../invocation.js";
import type { Session } from "../session.js";
import { SHIPPED_TABLES } from "../tables.js";

const SHELLS = Object.keys(SCRIPTS);

function commandOffers({ tables }: Session): Offers {
  const flags = Object.entries(OPTIONS).map(([name, { help }]) => ({ text: `--${name}`, help }));
  const values = Object.entries(OPTIONS).flatMap(([name, option]) => {
    if (option.type === "boolean") return [];
    const triggers = [true, false].map((joined) => ({
      shortest: `--${name}`,
      isPrefix: false,
      joined,
    }));
    const choices =
      name === "table" ? [...SHIPPED_TABLES.keys()] : "values" in option ? [...option.values] : [];
    return { triggers, values: choices, levels: [], files: "file" in option, separator: "" };
  });
  const commands = Object.entries(COMMANDS).flatMap(([text, { help }]) =>
    text ? { text, help, ...(text === "completion" && { followers: SHELLS }) } : [],
  );
  const ofTables = offersOf(tables);
  return {
    ...ofTables,
    commands,
    words: { values: [], files: false },
    flags: [...flags, ...ofTables.flags],
    values: [...values, ...ofTables.values],
  };
}

export function completionText(session: Session): string {
  const { argv, options } = session.invocation;
  const [shell = ""] = argv;
  if (!SHELLS.includes(shell)) {
    misuse(
      shell ? `completion: ${quoted(shell)} is not a known shell` : "completion needs a shell",
      `Give ${listed(SHELLS)}.`,
    );
  }
  refuseWords(session.invocation, 1);
  const script = SCRIPTS[shell as keyof typeof SCRIPTS];
  const { tables } = session;
  if (options.program) return script(programOf(tables, options.program));
  // A table from a file is some program's own, and names it.
  const own = tables.find(({ source }) => SHIPPED_TABLES.get(source.name) !== source);
  return script(
    own
      ? programOf(tables, own.source.name)
      : { names: ["runparams"], scopes: [commandOffers(session)], moves: [] },
  );
}
