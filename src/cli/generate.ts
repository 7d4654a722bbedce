// The commands that print what a table generates. They read no source.

import { listed, printableJson, quoted } from "../diagnostics/text.js";
import { type Offers, offersOf } from "../generate/completion/offers.js";
import { SCRIPTS } from "../generate/completion/script.js";
import { jsonSchema } from "../generate/json-schema.js";
import { markdown } from "../generate/markdown.js";
import { misuse } from "./context.js";
import { COMMANDS, OPTIONS } from "./grammar.js";
import type { Session } from "./session.js";
import { SHIPPED_TABLES } from "./tables.js";

const SHELLS = Object.keys(SCRIPTS);

function refuseWords({ invocation }: Session, from: number): void {
  const word = invocation.argv[from];
  if (word !== undefined)
    misuse(
      `${invocation.command} does not take ${quoted(word)}`,
      "runparams --help lists the options.",
    );
}

export function schemaText(session: Session): string {
  refuseWords(session, 0);
  if (session.tables[1]) misuse("schema takes one table, since each has its own config file");
  return `${printableJson(jsonSchema(session.tables[0]!.source), 2)}\n`;
}

export function docsText(session: Session): string {
  refuseWords(session, 0);
  return session.tables.map(({ source }) => markdown(source)).join("\n");
}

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
  const ofTables = offersOf(tables, ["runparams"]);
  return {
    ...ofTables,
    commands,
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
  refuseWords(session, 1);
  const script = SCRIPTS[shell as keyof typeof SCRIPTS];
  const { tables } = session;
  if (options.program) return script(offersOf(tables, [options.program]));
  // A table from a file is some program's own, and names it.
  const own = tables.find(({ source }) => SHIPPED_TABLES.get(source.name) !== source);
  return script(own ? offersOf(tables, [own.source.name]) : commandOffers(session));
}
