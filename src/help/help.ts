import { joinForUser } from "../diagnostics/shell.js";
import { listOf, printable } from "../diagnostics/text.js";
import {
  type CompiledTable,
  commandName,
  defaultCommandOf,
  type Group,
  subcommandsOf,
} from "../table/compiled.js";
import { flagArgs, negatedFlag, shortFlag } from "../table/flag-format.js";
import type { Param } from "../table/param.js";
import type { AnyTable } from "../table/table.js";
import {
  declaredText,
  factsOf,
  flagForm,
  groupByHeading,
  negatedText,
  positionalForm,
  usageForms,
} from "./describe.js";
import { isVisible, type Topic } from "./topics.js";
import { definitions, fill, wrap } from "./wrap.js";

/** One long flag should not push every description to the right. */
const MAX_TERM_WIDTH = 32;

type Entry = readonly [term: string, text: string];

/** `--[no-]` is shown if the boolean is on by default, or has `negatable: true`. */
function showsNegation({ negatable, type, spec }: Param): boolean {
  return negatable && type.isBoolean === true && (spec.default === true || spec.negatable === true);
}

function termOf({ syntax }: CompiledTable, param: Param): string {
  if (param.positional) return positionalForm(param);
  let form = flagForm(syntax, param) + (param.repeatable ? "..." : "");
  if (showsNegation(param)) form = `--[${syntax.negation}]${form.slice(2)}`;
  if (!syntax.hasShorts || param.builtin === "usage") return form;
  const short = shortFlag(syntax, param);
  return short ? `${short}, ${form}` : `    ${form}`;
}

function withNotes(
  text: string | undefined,
  notes: readonly (string | false | undefined)[],
): string {
  const present = notes.filter(Boolean);
  return [text, present.length > 0 && `(${present.join("; ")})`].filter(Boolean).join(" ");
}

function descriptionOf({ syntax }: CompiledTable, param: Param): string {
  const { help, values, required, deprecated } = param.spec;
  const fallback = declaredText(param, param.spec.default);
  const negated = negatedText(param);
  return withNotes(help, [
    values && listOf(values),
    fallback !== undefined && `default: ${fallback}`,
    negated !== undefined && `${negatedFlag(syntax, param)}: ${negated}`,
    required && "required",
    deprecated && `deprecated: ${deprecated}`,
  ]);
}

function entriesFor(table: CompiledTable, params: readonly Param[]): Entry[] {
  return params.map((param) => [termOf(table, param), descriptionOf(table, param)]);
}

function commandEntries(table: CompiledTable): Entry[] {
  return subcommandsOf(table).map((command) => {
    const { description, aliases = [] } = command.spec;
    const isDefault = command === defaultCommandOf(table);
    return [
      [command.path.at(-1), ...aliases].join(", "),
      withNotes(description, [isDefault && "default"]),
    ];
  });
}

/** Aligns the descriptions of all sections in one column. */
function sectionsText(
  sections: readonly (readonly [heading: string, entries: Entry[]])[],
  columns: number,
): string[] {
  const terms = sections.flatMap(([, entries]) => entries.map(([term]) => term.length));
  const width = Math.min(
    MAX_TERM_WIDTH,
    terms.reduce((most, length) => Math.max(most, length), 0),
  );
  return sections
    .filter(([, entries]) => entries.length > 0)
    .map(
      ([heading, entries]) => wrap(`${heading}:`, columns) + definitions(entries, columns, width),
    );
}

function configNote({ name, files }: AnyTable): string | undefined {
  const names = files?.places?.flat() ?? [`${name}.config.json`];
  const places = names.map((each) =>
    /^package\.(json|yaml)$/.test(each) ? `${each} (under the key "${name}")` : each,
  );
  return places[0] && `Settings can be stored in ${listOf(places)}.`;
}

/** The lists of commands and flags, and the closing paragraph. */
export function flagSummary(
  table: CompiledTable,
  columns: number,
  readsFiles: boolean = true,
): string {
  const groups = groupByHeading(table, table.params);
  groups.set("Help", [...(groups.get("Help") ?? []), ...table.builtins]);
  const ofParams = Array.from(
    groups,
    ([heading, params]) => [heading, entriesFor(table, params)] as const,
  );
  const { help } = table;
  const variable = table.params.find((param) => param.variable && !param.hidden)?.variable;
  const { argumentsVariable, files } = table.definition;
  const [envFile] = readsFiles ? (files?.env ?? [".env"]) : [];
  const notes = [
    help && table.commands.size > 0 && `Use COMMAND ${help.flag} to see a command's flags.`,
    table.flags.allowsPrefixes && "Long flags can be shortened to any unique prefix.",
    variable &&
      `Environment variables such as ${variable} are also read${envFile ? `, including from ${envFile}` : ""}.`,
    argumentsVariable && `More arguments can be passed in ${argumentsVariable}.`,
    readsFiles && configNote(table.definition),
    help && `Use ${flagArgs(table.syntax, help, "NAME").join(" ")} for details on one parameter.`,
  ];
  const sections = sectionsText([["Commands", commandEntries(table)], ...ofParams], columns);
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
    .map((args, index) =>
      fill([index === 0 ? "Usage:" : "   or:", ...args.map(printable)], columns, "", 2),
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
  topic: Param | Group,
  entries: readonly Entry[],
  columns: number,
): string {
  const prose = [topic.spec.help, topic.spec.details].flatMap((text) =>
    text ? [wrap(text, columns, "  ", 2)] : [],
  );
  const widest = Math.min(MAX_TERM_WIDTH, Math.max(0, ...entries.map(([term]) => term.length)));
  const title = table.parent ? `${topic.name} (command ${commandName(table)})` : topic.name;
  return wrap(title, columns) + [...prose, definitions(entries, columns, widest)].join("\n");
}

function factEntries(table: CompiledTable, param: Param): Entry[] {
  return factsOf(table.syntax, param, joinForUser).map(({ label, parts }) => [
    `${label}:`,
    parts.join(parts.join("").includes(",") ? "; " : ", "),
  ]);
}

function usage(table: CompiledTable, program: string, columns: number): string {
  const params = [...table.params, ...table.builtins].filter(
    (param) => !param.hidden && !param.positional,
  );
  const forms = params.map((param) =>
    param.spec.required ? flagForm(table.syntax, param) : `[${flagForm(table.syntax, param)}]`,
  );
  const line = usageLines(table, program, forms, columns);
  const { help } = table;
  return help
    ? `${line}\n${wrap(`Use ${help.flag} for a description of each flag.`, columns)}`
    : line;
}

export function helpText(
  table: CompiledTable,
  topic: Topic,
  program: string,
  width: number = 80,
  readsFiles: boolean = true,
): string {
  const columns = Math.max(20, width);
  if (topic === "version") return `${printable(`${program} ${table.definition.version}`)}\n`;
  if (topic === "usage") return usage(table, program, columns);
  if (topic === "summary") return summary(table, program, columns, readsFiles);
  const entries =
    "params" in topic
      ? entriesFor(table, topic.params.filter(isVisible))
      : factEntries(table, topic);
  return detailsOf(table, topic, entries, columns);
}
