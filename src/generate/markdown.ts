// A table's reference as Markdown.

import { oneLine, printable } from "../diagnostics/text.js";
import { declaredText, factsOf, groupsOf } from "../help/describe.js";
import type { Syntax } from "../syntax/syntax.js";
import { compile } from "../table/compile.js";
import type { Row } from "../table/row.js";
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

function summaryLine(row: Row): string {
  const fallback = declaredText(row, row.spec.default);
  const link = `[${code(row.flag)}](#${row.name.toLowerCase().replaceAll(".", "")})`;
  // A bar ends a cell even inside code.
  const cell =
    fallback === undefined ? "" : /[|\\]/.test(fallback) ? prose(fallback) : code(fallback);
  return `| ${link} | ${cell} | ${prose(row.spec.help ?? "")} |`;
}

function section(syntax: Syntax, row: Row): string[] {
  const facts = factsOf(syntax, row).map(
    (fact) => `- ${fact.label}: ${fact.parts.map(fact.prose ? prose : code).join(", ")}`,
  );
  const texts = [row.spec.help, ...(row.spec.details?.split(/\n\s*\n/) ?? [])];
  return [
    `### ${code(row.name)}`,
    ...texts.flatMap((text) => (text ? prose(text) : [])),
    facts.join("\n"),
  ];
}

/** A table's reference: an overview, then every parameter in full. */
export function markdown(table: AnyTable): string {
  const compiled = compile(table);
  const groups = [...groupsOf(compiled)];
  const overview = groups.flatMap(([, rows]) => rows.map(summaryLine));
  const blocks = [
    `# ${prose(table.name)}`,
    ...(table.description ? [prose(table.description)] : []),
    ["| Flag | Default | Meaning |", "|---|---|---|", ...overview].join("\n"),
    ...groups.flatMap(([heading, rows]) => [
      `## ${prose(heading)}`,
      ...rows.flatMap((row) => section(compiled.syntax, row)),
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
