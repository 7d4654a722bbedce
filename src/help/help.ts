// The summary, one parameter or group in full, the short usage and the version.

import { pasteLine } from "../diagnostics/shell.js";
import { listed, printable } from "../diagnostics/text.js";
import { commandName, defaultCommandOf, subcommandsOf } from "../table/commands.js";
import type { CompiledTable, Group } from "../table/compiled.js";
import { flagWords, negatedFlag, shortFlag } from "../table/flag-format.js";
import type { Row } from "../table/param.js";
import type { AnyTable } from "../table/table.js";
import {
  declaredText,
  factsOf,
  flagForm,
  headingsOf,
  negatedText,
  positionalForm,
  usageForms,
} from "./describe.js";
import { isShown, type Topic } from "./topics.js";
import { definitions, fill, wrap } from "./wrap.js";

/** One long flag should not push every text to the right. */
const WIDEST_TERM = 32;

type Entry = readonly [term: string, text: string];

/** Turning a boolean off is worth showing if it starts on, or if its author asked for that. */
function showsNegation({ negatable, kind, spec }: Row): boolean {
  return negatable && kind === "boolean" && (spec.default === true || spec.negatable === true);
}

function termOf({ syntax }: CompiledTable, row: Row): string {
  if (row.positional) return positionalForm(row);
  let form = flagForm(syntax, row) + (row.repeatable ? "..." : "");
  if (showsNegation(row)) form = `--[${syntax.negation}]${form.slice(2)}`;
  if (!syntax.hasShorts || row.request === "usage") return form;
  const short = shortFlag(syntax, row);
  return short ? `${short}, ${form}` : `    ${form}`;
}

function withNotes(
  text: string | undefined,
  notes: readonly (string | false | undefined)[],
): string {
  const present = notes.filter(Boolean);
  return [text, present.length > 0 && `(${present.join("; ")})`].filter(Boolean).join(" ");
}

function meaningOf({ syntax }: CompiledTable, row: Row): string {
  const { help, values, required, deprecated } = row.spec;
  const fallback = declaredText(row, row.spec.default);
  const negated = negatedText(row);
  return withNotes(help, [
    values && listed(values),
    fallback !== undefined && `default: ${fallback}`,
    negated !== undefined && `${negatedFlag(syntax, row)}: ${negated}`,
    required && "required",
    deprecated && `deprecated: ${deprecated}`,
  ]);
}

function entriesFor(table: CompiledTable, rows: readonly Row[]): Entry[] {
  return rows.map((row) => [termOf(table, row), meaningOf(table, row)]);
}

function commandEntries(table: CompiledTable): Entry[] {
  return subcommandsOf(table).map((command) => {
    const { description, aliases = [] } = command.spec;
    const isDefault = command === defaultCommandOf(table);
    return [
      [command.path.at(-1), ...aliases].join(", "),
      withNotes(description, [isDefault && "the default"]),
    ];
  });
}

/** Sections whose texts all start in one column. */
function sectionsText(
  sections: readonly (readonly [heading: string, entries: Entry[]])[],
  columns: number,
): string[] {
  const terms = sections.flatMap(([, entries]) => entries.map(([term]) => term.length));
  const width = Math.min(
    WIDEST_TERM,
    terms.reduce((most, length) => Math.max(most, length), 0),
  );
  return sections
    .filter(([, entries]) => entries.length > 0)
    .map(
      ([heading, entries]) => wrap(`${heading}:`, columns) + definitions(entries, columns, width),
    );
}

function helpFlag(table: CompiledTable): Row | undefined {
  return table.requests.find((row) => row.request === "help");
}

function configNote({ name, files }: AnyTable): string | undefined {
  const names = files?.places?.flat() ?? [`${name}.config.json`];
  const places = names.map((each) =>
    /^package\.(json|yaml)$/.test(each) ? `${each} (its key "${name}")` : each,
  );
  return places[0] && `A config file can be named ${listed(places)}.`;
}

/** The commands and flags under their headings, and how else to set them. */
export function flagSummary(
  table: CompiledTable,
  columns: number,
  readsFiles: boolean = true,
): string {
  const groups = headingsOf(table, table.rows);
  groups.set("Help", [...(groups.get("Help") ?? []), ...table.requests]);
  const ofRows = Array.from(
    groups,
    ([heading, rows]) => [heading, entriesFor(table, rows)] as const,
  );
  const help = helpFlag(table);
  const variable = table.rows.find((row) => row.variable && !row.hidden)?.variable;
  const { argumentsVariable, files } = table.source;
  const [envFile] = readsFiles ? (files?.env ?? [".env"]) : [];
  const notes = [
    help && table.commands.size > 0 && `COMMAND ${help.flag} shows the flags of a command.`,
    table.flags.takesPrefixes && "A long flag can be cut short, as long as no other starts so.",
    variable &&
      `Variables such as ${variable} work too${envFile ? `, also in a ${envFile} file` : ""}.`,
    argumentsVariable && `${argumentsVariable} can hold more arguments.`,
    readsFiles && configNote(table.source),
    help && `${flagWords(table.syntax, help, "NAME").join(" ")} tells all about one parameter.`,
  ];
  const sections = sectionsText([["Commands", commandEntries(table)], ...ofRows], columns);
  return [...sections, wrap(notes.filter(Boolean).join(" "), columns)].join("\n");
}

function usageLines(
  table: CompiledTable,
  program: string,
  flags: readonly string[],
  columns: number,
): string {
  const forms = usageForms(table, program, flags);
  return forms
    .map((words, index) =>
      fill([index === 0 ? "Usage:" : "   or:", ...words.map(printable)], columns, "", 2),
    )
    .join("");
}

function summary(
  table: CompiledTable,
  program: string,
  columns: number,
  readsFiles: boolean,
): string {
  const { description } = table.spec;
  const usage = usageLines(table, program, ["[FLAGS]"], columns);
  const head = description ? [wrap(description, columns), usage] : [usage];
  return [...head, flagSummary(table, columns, readsFiles)].join("\n");
}

function detailsOf(
  table: CompiledTable,
  topic: Row | Group,
  entries: readonly Entry[],
  columns: number,
): string {
  const prose = [topic.spec.help, topic.spec.details].flatMap((text) =>
    text ? [wrap(text, columns, "  ", 2)] : [],
  );
  const widest = Math.min(WIDEST_TERM, Math.max(0, ...entries.map(([term]) => term.length)));
  const title = table.parent ? `${topic.name}, in ${commandName(table)}` : topic.name;
  return wrap(title, columns) + [...prose, definitions(entries, columns, widest)].join("\n");
}

function factEntries(table: CompiledTable, row: Row): Entry[] {
  return factsOf(table.syntax, row, pasteLine).map(({ label, parts }) => [
    `${label}:`,
    parts.join(parts.join("").includes(",") ? "; " : ", "),
  ]);
}

function usage(table: CompiledTable, program: string, columns: number): string {
  const rows = [...table.rows, ...table.requests].filter((row) => !row.hidden && !row.positional);
  const forms = rows.map((row) =>
    row.spec.required ? flagForm(table.syntax, row) : `[${flagForm(table.syntax, row)}]`,
  );
  const line = usageLines(table, program, forms, columns);
  const help = helpFlag(table);
  return help ? `${line}\n${wrap(`${help.flag} tells what each one means.`, columns)}` : line;
}

export function helpText(
  table: CompiledTable,
  topic: Topic,
  program: string,
  width: number = 80,
  readsFiles: boolean = true,
): string {
  // Narrower than this, nothing can be laid out.
  const columns = Math.max(20, width);
  if (topic === "version") return `${printable(`${program} ${table.source.version}`)}\n`;
  if (topic === "usage") return usage(table, program, columns);
  if (topic === "summary") return summary(table, program, columns, readsFiles);
  const entries =
    "rows" in topic ? entriesFor(table, topic.rows.filter(isShown)) : factEntries(table, topic);
  return detailsOf(table, topic, entries, columns);
}
