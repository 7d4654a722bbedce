// A table's reference as Markdown.

import { shellLine } from "../diagnostics/shell.js";
import { oneLine, printable } from "../diagnostics/text.js";
import { declaredText, factsOf, headingsOf, usageForms } from "../help/describe.js";
import {
  commandName,
  defaultCommandOf,
  levelsOf,
  ownRows,
  rootOf,
  subcommandsOf,
  takesWords,
} from "../table/commands.js";
import { compile } from "../table/compile.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Row } from "../table/param.js";
import type { AnyTable } from "../table/table.js";

/** Text that stays text, on one line. */
function prose(text: string): string {
  return oneLine(text)
    .replace(/[\\`*[\]|~#$]|(?<![a-z\d])_|_(?![a-z\d])|^[-+=]/gi, "\\$&")
    .replace(/^(\d+)([.)])/, "$1\\$2")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  const pad = longest > 0 || text.trim() !== text ? " " : "";
  return fence + pad + printable(text) + pad + fence;
}

/** The title of a row's section. Two commands may have a row of one name. */
function titleOf(level: CompiledTable, row: Row): string {
  return [...level.path, row.name].join(" ");
}

function summaryLine(level: CompiledTable, row: Row): string {
  const fallback = declaredText(row, row.spec.default);
  const anchor = titleOf(level, row).toLowerCase().replace(/[.:]/g, "").replaceAll(" ", "-");
  const link = `[${/[|\\]/.test(row.flag) ? prose(row.flag) : code(row.flag)}](#${anchor})`;
  // A bar ends a cell even inside code.
  const cell =
    fallback === undefined ? "" : /[|\\]/.test(fallback) ? prose(fallback) : code(fallback);
  return `| ${link} | ${cell} | ${prose(row.spec.help ?? "")} |`;
}

function section(level: CompiledTable, row: Row): string[] {
  const facts = factsOf(level.syntax, row, shellLine).map(
    (fact) => `- ${fact.label}: ${fact.parts.map(fact.prose ? prose : code).join(", ")}`,
  );
  const texts = [row.spec.help, ...(row.spec.details?.split(/\n\s*\n/) ?? [])];
  return [
    `### ${code(titleOf(level, row))}`,
    ...texts.flatMap((text) => (text ? prose(text) : [])),
    facts.join("\n"),
  ];
}

function commandLine(command: CompiledTable): string {
  const { aliases = [], description } = command.spec;
  const notes = [
    description && prose(description),
    aliases[0] && `(also ${aliases.map(code).join(", ")})`,
    command === defaultCommandOf(rootOf(command)) && "(the default)",
  ].filter(Boolean);
  return `- ${code(commandName(command))}${notes[0] ? `: ${notes.join(" ")}` : ""}`;
}

/** The part of the table itself or of one command: an overview, and then each of its rows in full. */
function blocksOf(level: CompiledTable, program: string, isShown: (row: Row) => boolean): string[] {
  const { spec, parent } = level;
  const { argumentsVariable } = level.source;
  const groups = [...headingsOf(level, ownRows(level).filter(isShown))];
  const overview = groups.flatMap(([, rows]) => rows.map((row) => summaryLine(level, row)));
  const usage = usageForms(level, program, ["[FLAGS]"]).map((words) => code(words.join(" ")));
  return [
    parent ? `## ${prose(`${program} ${commandName(level)}`)}` : `# ${prose(program)}`,
    spec.description && prose(spec.description),
    takesWords(level) && `Usage: ${usage.join(" or ")}`,
    !parent && argumentsVariable && `${code(argumentsVariable)} can hold more arguments.`,
    subcommandsOf(level).map(commandLine).join("\n"),
    overview[0] && ["| Flag | Default | Meaning |", "|---|---|---|", ...overview].join("\n"),
    ...groups.flatMap(([heading, rows]) => [
      !parent && `## ${prose(heading)}`,
      ...rows.flatMap((row) => section(level, row)),
    ]),
  ].flatMap((block) => block || []);
}

export function referenceOf(
  table: CompiledTable,
  program: string,
  isShown: (row: Row) => boolean,
): string {
  return `${levelsOf(table)
    .flatMap((level) => blocksOf(level, program, isShown))
    .join("\n\n")}\n`;
}

/** A table's reference: its commands, and every parameter in full. */
export function markdown(table: AnyTable): string {
  return referenceOf(compile(table), table.name, () => true);
}
