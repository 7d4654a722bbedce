// The summary, one parameter in full, the short usage and the version.

import { listed, printable } from "../diagnostics/text.js";
import type { CompiledTable } from "../table/compile.js";
import type { Row } from "../table/row.js";
import { flagWords, shortFlag } from "../table/spelling.js";
import { declaredText, factsOf, flagForm, groupsOf } from "./describe.js";
import { definitions, fill, wrap } from "./wrap.js";

/** What a user asked to see. */
export type Topic = "summary" | "usage" | "version" | Row;

/** One long flag should not push every text to the right. */
const WIDEST_TERM = 32;

function termOf({ syntax }: CompiledTable, row: Row): string {
  let form = flagForm(syntax, row);
  if (row.negatable) form = `--[${syntax.negation}]${form.slice(2)}`;
  if (!syntax.hasShorts || row.request === "usage") return form;
  const short = shortFlag(syntax, row);
  return short ? `${short}, ${form}` : `    ${form}`;
}

function meaningOf(row: Row): string {
  const { help, values, required } = row.spec;
  const fallback = declaredText(row, row.spec.default);
  const notes = [
    values && listed(values),
    fallback !== undefined && `default: ${fallback}`,
    required && "required",
  ].filter(Boolean);
  return [help, notes.length > 0 && `(${notes.join("; ")})`].filter(Boolean).join(" ");
}

function helpFlag(table: CompiledTable): Row | undefined {
  return table.requests.find((row) => row.request === "help");
}

/** The flags under their headings, and how else to set them. */
export function flagSummary(table: CompiledTable, columns: number): string {
  const groups = groupsOf(table);
  groups.set("Help", [...(groups.get("Help") ?? []), ...table.requests]);
  const widest = [...table.rows, ...table.requests].reduce(
    (width, row) => Math.max(width, termOf(table, row).length),
    0,
  );
  const sections = [...groups].map(([heading, rows]) => {
    const entries = rows.map((row) => [termOf(table, row), meaningOf(row)] as const);
    return (
      wrap(`${heading}:`, columns) + definitions(entries, columns, Math.min(widest, WIDEST_TERM))
    );
  });
  const help = helpFlag(table);
  const [variable] = table.variables.keys();
  const notes = [
    "A long flag can be cut short, as long as no other starts so.",
    variable && `Variables such as ${variable} work too, also in a .env file.`,
    `A config file can be named ${table.source.name}.config.json.`,
    help && `${flagWords(table.syntax, help, "NAME").join(" ")} tells all about one parameter.`,
  ];
  return [...sections, wrap(notes.filter(Boolean).join(" "), columns)].join("\n");
}

function summary(table: CompiledTable, program: string, columns: number): string {
  const { description } = table.source;
  const usage = wrap(`Usage: ${program} [FLAGS] [-- ARGUMENTS]`, columns, "", 2);
  const head = description ? [wrap(description, columns), usage] : [usage];
  return [...head, flagSummary(table, columns)].join("\n");
}

function parameterHelp(table: CompiledTable, row: Row, columns: number): string {
  const prose = [row.spec.help, row.spec.details].flatMap((text) =>
    text ? [wrap(text, columns, "  ", 2)] : [],
  );
  const facts = factsOf(table.syntax, row).map(
    ({ label, parts }) =>
      [`${label}:`, parts.join(parts.join("").includes(",") ? "; " : ", ")] as const,
  );
  const widest = Math.max(...facts.map(([label]) => label.length));
  return wrap(row.name, columns) + [...prose, definitions(facts, columns, widest)].join("\n");
}

function usage(table: CompiledTable, program: string, columns: number): string {
  const forms = [...table.rows, ...table.requests].map((row) => {
    const form = flagForm(table.syntax, row);
    return row.spec.required ? form : `[${form}]`;
  });
  const line = fill(["Usage:", printable(program), ...forms, "[-- ARGUMENTS]"], columns, "", 2);
  const help = helpFlag(table);
  return help ? `${line}\n${wrap(`${help.flag} tells what each one means.`, columns)}` : line;
}

export function helpText(
  table: CompiledTable,
  topic: Topic,
  program: string,
  width: number = 80,
): string {
  // Narrower than this, nothing can be laid out.
  const columns = Math.max(20, width);
  if (topic === "version") return `${printable(`${program} ${table.source.version}`)}\n`;
  if (topic === "usage") return usage(table, program, columns);
  if (topic === "summary") return summary(table, program, columns);
  return parameterHelp(table, topic, columns);
}
