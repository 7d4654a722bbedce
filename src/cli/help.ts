import manifest from "../../package.json" with { type: "json" };
import { listOf } from "../config/diagnostics/text.js";
import { flagSummary, helpText, paragraphs } from "../config/help/help.js";
import type { Topic } from "../config/help/topics.js";
import { definitions, heading, type Layout, layoutFor, wrap } from "../config/help/wrap.js";
import type { CompiledTable } from "../config/table/compiled.js";
import { paramsForHelp } from "../config/table/flag-format.js";
import { COMMANDS, OPTION_NAMES, OPTIONS, optionsOf } from "./definitions.js";
import type { Invocation } from "./invocation.js";
import type { Session } from "./session.js";

function summary(
  { command }: Invocation,
  tables: readonly CompiledTable[],
  layout: Layout,
): string {
  const { columns, bold } = layout;
  const { usage, help, ownTable } = COMMANDS[command];
  const commands = Object.entries(COMMANDS).map(
    ([name, each]) => [name || "(none)", each.help] as const,
  );
  const options = (command ? optionsOf(command) : OPTION_NAMES).map((name) => {
    const { value = "", help, commands: owners } = OPTIONS[name];
    const note = command || owners.includes("") ? "" : ` (${listOf(owners, "and")} only)`;
    return [`--${name} ${value}`.trimEnd(), help + note] as const;
  });
  const sections = [
    wrap(`Usage: runparams ${command || "[COMMAND]"} [OPTIONS] ${usage}`, columns, "", 2).replace(
      "Usage:",
      bold,
    ),
    command
      ? wrap(`${help}.`, columns)
      : heading("Commands:", layout) + definitions(commands, layout, 10),
    heading("Options:", layout) + definitions(options, layout, 18),
    // Commands such as `schema` take none of the table's flags.
    ...(usage.includes("FLAGS") ? tables : []).flatMap((table) => {
      const { name, description, details } = table.definition;
      const title = `Flags of ${name}${description ? `: ${description}` : ""}`;
      return [...paragraphs(ownTable ? [] : [title, details], layout), flagSummary(table, layout)];
    }),
  ];
  return sections.join("\n");
}

export function commandHelp(
  { context, invocation, tables }: Session,
  table: CompiledTable,
  topic: Topic,
): string {
  if (topic === "version") {
    const versioned = tables.filter(({ definition }) => definition.version !== undefined);
    return `runparams ${manifest.version}\n${versioned.map((each) => helpText(each, topic, { program: each.definition.name })).join("")}`;
  }
  const [columns, color] = [context.columns(), context.usesColor()];
  if (topic === "summary" && !table.parent)
    return summary(invocation, tables, layoutFor(columns, color));
  const commandName = `runparams ${invocation.tableOwner ?? ""}`.trimEnd();
  const program =
    invocation.options.program ?? (table.parent ? table.definition.name : commandName);
  return (topic === "usage" && !table.parent ? tables : [table])
    .map((each) => helpText(each, topic, { program, columns, color }))
    .join("\n");
}

/**
 * Handles `--help` and `--version` unless a table will. `tablesRead` is true if the command goes on
 * to parse the tables' flags.
 */
export function ownHelp(session: Session, tablesRead: boolean): string | undefined {
  const { invocation, tables } = session;
  for (const arg of invocation.argv) {
    if (arg === "--") break;
    const [, request, name] = /^--(help|version)(?:=(.+))?$/.exec(arg) ?? [];
    if (!request) continue;
    if (
      tablesRead &&
      tables.some(({ syntax, flags }) => syntax.dashes === "--" && flags.exact(request))
    )
      continue;
    if (request === "version" || !name)
      return commandHelp(session, tables[0], request === "help" ? "summary" : "version");
    const table = tables.find((each) => paramsForHelp(each, name).length === 1);
    if (table) return commandHelp(session, table, paramsForHelp(table, name)[0]!);
  }
  return undefined;
}
