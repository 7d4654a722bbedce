import { joinForUser } from "../diagnostics/shell.js";
import { fold } from "../diagnostics/suggest.js";
import { listOf, printable } from "../diagnostics/text.js";
import {
  type CompiledTable,
  commandName,
  defaultCommandOf,
  type Group,
  visibleSubcommands,
} from "../table/compiled.js";
import { flagArgs, negatedFlag, shortFlag } from "../table/flag-format.js";
import { allows, hasFlag, type Param, variableOf } from "../table/param.js";
import {
  argumentForms,
  declaredText,
  exclusiveRules,
  factsOf,
  flagForm,
  groupByHeading,
  negatedText,
  positionalForm,
  usageForms,
} from "./describe.js";
import { isVisible, type Topic } from "./topics.js";
import { definitions, fill, heading, type Layout, layoutFor, wrap, wrapIndented } from "./wrap.js";

/** One long flag should not push every description to the right. */
const MAX_TERM_WIDTH = 32;

type Entry = readonly [term: string, text: string];

/** `--[no-]` is shown if the boolean is on by default, or has `negatable: true`. */
function showsNegation({ negatable, type, spec }: Param): boolean {
  return negatable && type.kind === "boolean" && (spec.default === true || spec.negatable === true);
}

function termOf({ syntax }: CompiledTable, param: Param): string {
  if (param.positional) return positionalForm(param);
  if (!hasFlag(param)) return param.name;
  let form = flagForm(syntax, param) + (param.repeatable ? "..." : "");
  if (showsNegation(param)) form = `--[${syntax.negation}]${form.slice(2)}`;
  if (!syntax.hasShorts || param.builtin === "usage") return form;
  const short = shortFlag(syntax, param);
  if (short && form.startsWith(`-${short}`) && param.flag === `-${short}` && !form.includes("["))
    return form.slice(1).replace("=", " ");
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
  const { help, values, required, deprecated, defaultText, separator } = param.spec;
  const isOffSwitch = param.type.kind === "boolean" && param.spec.default === false;
  const fallback =
    defaultText ?? (isOffSwitch ? undefined : declaredText(param, param.spec.default));
  const negated = hasFlag(param) ? negatedText(param) : undefined;
  // Another way to write the same words is not worth the space.
  const aliases = hasFlag(param)
    ? param.longFlags.filter((flag) => fold(flag) !== fold(param.flag))
    : [];
  return withNotes(help, [
    aliases[0] && `also ${listOf(aliases)}`,
    values && listOf(values.map(String)),
    fallback !== undefined && `default: ${fallback}`,
    negated !== undefined && `${negatedFlag(syntax, param)}: ${negated}`,
    separator !== undefined && separator !== " " && `separated by "${separator}"`,
    required && "required",
    deprecated && `deprecated: ${deprecated}`,
  ]);
}

function entriesFor(table: CompiledTable, params: readonly Param[]): Entry[] {
  return params.map((param) => [termOf(table, param), descriptionOf(table, param)]);
}

function commandEntries(table: CompiledTable): Entry[] {
  return visibleSubcommands(table).map((command) => {
    const { description, aliases = [] } = command.spec;
    const isDefault = command === defaultCommandOf(table);
    return [
      [[command.path.at(-1), ...aliases].join(", "), ...argumentForms(command)].join(" "),
      withNotes(description, [isDefault && "default"]),
    ];
  });
}

export function configNote({
  definition: { name, files },
  path,
}: CompiledTable): string | undefined {
  const names = files?.places?.flat() ?? [`${name}.config.json`];
  const places = names.map((each) =>
    /^package\.(json|yaml)$/.test(each) ? `${each} (under the key "${name}")` : each,
  );
  const section =
    path.length > 0
      ? `Those in the section ${path.join(" > ")} apply only to this command.`
      : "Those under a command's name apply only to that command.";
  return (
    places[0] &&
    `Settings can be stored in ${listOf(places)}.${files?.commandSections ? ` ${section}` : ""}`
  );
}

/** Aligns the descriptions of all sections in one column. */
function sectionsText(sections: readonly (readonly [string, Entry[]])[], layout: Layout): string[] {
  const width = termWidth(sections.flatMap(([, entries]) => entries));
  return sections
    .filter(([, entries]) => entries.length > 0)
    .map(([title, entries]) => heading(`${title}:`, layout) + definitions(entries, layout, width));
}

function termWidth(entries: readonly Entry[]): number {
  return Math.min(
    MAX_TERM_WIDTH,
    entries.reduce((most, [term]) => Math.max(most, term.length), 0),
  );
}

/** A command is never wrapped, so that it can be pasted. */
function examplesText({ spec: { examples = [] } }: CompiledTable, layout: Layout): string[] {
  const texts = examples.map(({ command, help }) => {
    const lines = command
      .trimEnd()
      .split(/\r?\n/)
      .map((line) => `  ${printable(line)}\n`);
    return lines.join("") + (help ? wrap(help, layout.columns, "      ", 6) : "");
  });
  return texts.length > 0 ? [heading("Examples:", layout) + texts.join("")] : [];
}

function ownFooter({ spec, parent }: CompiledTable): string | undefined {
  return spec.footer ?? (parent && ownFooter(parent));
}

function defaultFooter(table: CompiledTable, readsFiles: boolean): string {
  const { help, definition } = table;
  const variable = table.params.filter(isVisible).map(variableOf).find(Boolean);
  const [envFile] = readsFiles ? (definition.files?.env ?? [".env"]) : [];
  const notes = [
    help && table.commands.size > 0 && `Use COMMAND ${help.flag} to see a command's flags.`,
    table.flags.allowsPrefixes && "Long flags can be shortened to any unique prefix.",
    variable &&
      `Environment variables such as ${variable} are also read${envFile ? `, including from ${envFile}` : ""}.`,
    table.variables.has(definition.argumentsVariable ?? "") &&
      `More arguments can be passed in ${definition.argumentsVariable}.`,
    readsFiles && table.readsConfigFiles && configNote(table),
    help && `Use ${flagArgs(table.syntax, help, "NAME").join(" ")} for details on one parameter.`,
  ];
  return notes.filter(Boolean).join(" ");
}

/** The lists of commands and flags, the examples, and the closing paragraph. */
export function flagSummary(table: CompiledTable, layout: Layout, readsFiles = true): string {
  const groups = groupByHeading(
    table,
    table.params.filter((param) => allows(param, "argv")),
  );
  const withoutFlag = table.params.filter(
    (param) => param.spec.required && !allows(param, "argv") && isVisible(param),
  );
  const required = withoutFlag.map(
    (param): Entry => [variableOf(param) ?? param.name, descriptionOf(table, param)],
  );
  groups.set("Help", [...(groups.get("Help") ?? []), ...table.builtins]);
  const ofParams = Array.from(
    groups,
    ([title, params]) => [title, entriesFor(table, params)] as const,
  );
  const sections = sectionsText(
    [["Commands", commandEntries(table)], ...ofParams, ["Settings without a flag", required]],
    layout,
  );
  const footer = ownFooter(table) ?? defaultFooter(table, readsFiles);
  const rules = paragraphs([exclusiveRules(table.exclusive).join("\n")], layout);
  return [
    ...sections,
    ...rules,
    ...examplesText(table, layout),
    ...paragraphs([footer], layout),
  ].join("\n");
}

/** Wraps each text that is not empty. */
export function paragraphs(
  texts: readonly (string | undefined)[],
  { columns }: Layout,
  indent = 0,
): string[] {
  return texts.flatMap((text) => (text ? wrapIndented(text, columns, indent) : []));
}

function usageLines(
  table: CompiledTable,
  program: string,
  flags: readonly string[],
  { columns, bold }: Layout,
): string {
  const lines = usageForms(table, program, flags).map((args, index) =>
    fill([index === 0 ? "Usage:" : "   or:", ...args.map(printable)], columns, "", 2),
  );
  return lines.join("").replace("Usage:", bold);
}

function summary(
  table: CompiledTable,
  program: string,
  layout: Layout,
  readsFiles: boolean,
): string {
  const intro = paragraphs([table.spec.description, table.spec.details], layout);
  const usage = usageLines(table, program, ["[FLAGS]"], layout);
  return [...intro, usage, flagSummary(table, layout, readsFiles)].join("\n");
}

function detailsOf(
  table: CompiledTable,
  topic: Param | Group,
  entries: readonly Entry[],
  layout: Layout,
): string {
  const prose = paragraphs([topic.spec.help, topic.spec.details], layout, 2);
  const title = table.parent ? `${topic.name} (command ${commandName(table)})` : topic.name;
  return (
    heading(title, layout) + [...prose, definitions(entries, layout, termWidth(entries))].join("\n")
  );
}

function factEntries(table: CompiledTable, param: Param): Entry[] {
  return factsOf(table, param, joinForUser).map(({ label, parts }) => [
    `${label}:`,
    parts.join(parts.join("").includes(",") ? "; " : ", "),
  ]);
}

function usage(table: CompiledTable, program: string, layout: Layout): string {
  const params = [...table.params, ...table.builtins].filter(
    (param) => !param.hidden && hasFlag(param),
  );
  const forms = params.map((param) =>
    param.spec.required ? flagForm(table.syntax, param) : `[${flagForm(table.syntax, param)}]`,
  );
  const note = table.help && `Use ${table.help.flag} for a description of each flag.`;
  return [usageLines(table, program, forms, layout), ...paragraphs([note], layout)].join("\n");
}

export interface HelpSettings {
  program: string;
  columns?: number | undefined;
  color?: boolean;
  /** Whether the closing paragraph mentions .env and config files. */
  readsFiles?: boolean;
}

export function helpText(
  table: CompiledTable,
  topic: Topic,
  { program, columns, color, readsFiles = true }: HelpSettings,
): string {
  const layout = layoutFor(columns, color);
  if (topic === "version") return `${printable(`${program} ${table.definition.version}`)}\n`;
  if (topic === "usage") return usage(table, program, layout);
  if (topic === "summary") return summary(table, program, layout, readsFiles);
  const entries =
    "params" in topic
      ? entriesFor(table, topic.params.filter(isVisible))
      : factEntries(table, topic);
  return detailsOf(table, topic, entries, layout);
}
