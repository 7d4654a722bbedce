import { shellJoin } from "../diagnostics/shell.js";
import { oneLine, printable } from "../diagnostics/text.js";
import {
  declaredText,
  exclusiveRules,
  factsOf,
  groupByHeading,
  usageForms,
} from "../help/describe.js";
import { compile } from "../table/compile.js";
import {
  type CompiledTable,
  commandName,
  defaultCommandOf,
  rootOf,
  usesPositionals,
  visibleCommands,
  visibleSubcommands,
} from "../table/compiled.js";
import type { Param } from "../table/param.js";
import type { AnyTable } from "../table/table.js";

/** Escapes text for Markdown, on one line. */
function prose(text: string): string {
  return oneLine(text)
    .replace(/[\\`*[\]|~#$]|(?<![a-z\d])_|_(?![a-z\d])|^[-+=]/gi, "\\$&")
    .replace(/^(\d+)([.)])/, "$1\\$2")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

function longestBackticks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

function code(text: string): string {
  const longest = longestBackticks(text);
  const fence = "`".repeat(longest + 1);
  const pad = longest > 0 || text.trim() !== text ? " " : "";
  return fence + pad + printable(text) + pad + fence;
}

/** Includes the command, because two commands may have a parameter of the same name. */
function titleOf(command: CompiledTable, param: Param): string {
  return [...command.path, param.name].join(" ");
}

function summaryLine(command: CompiledTable, param: Param): string {
  const { defaultText } = param.spec;
  const fallback = defaultText ?? declaredText(param, param.spec.default);
  const anchor = titleOf(command, param).toLowerCase().replace(/[.:]/g, "").replaceAll(" ", "-");
  const link = `[${/[|\\]/.test(param.flag) ? prose(param.flag) : code(param.flag)}](#${anchor})`;
  // A "|" ends a table cell even inside code.
  const cell =
    fallback === undefined
      ? ""
      : defaultText || /[|\\]/.test(fallback)
        ? prose(fallback)
        : code(fallback);
  return `| ${link} | ${cell} | ${prose(param.spec.help ?? "")} |`;
}

function paragraphsOf(text: string = ""): string[] {
  return text
    .split(/\n\s*\n/)
    .map(prose)
    .filter(Boolean);
}

function exampleBlocks({ spec: { examples = [] } }: CompiledTable): string[] {
  const blocks = examples.flatMap(({ command, help }) => {
    const fence = "`".repeat(Math.max(3, longestBackticks(command) + 1));
    const lines = command.trimEnd().split(/\r?\n/).map(printable);
    return [...paragraphsOf(help), [`${fence}sh`, ...lines, fence].join("\n")];
  });
  return blocks.length > 0 ? ["Examples:", ...blocks] : [];
}

function section(command: CompiledTable, param: Param): string[] {
  const facts = factsOf(command, param, shellJoin).map(
    (fact) => `- ${fact.label}: ${fact.parts.map(fact.prose ? prose : code).join(", ")}`,
  );

  return [
    `### ${code(titleOf(command, param))}`,
    ...paragraphsOf(param.spec.help),
    ...paragraphsOf(param.spec.details),
    facts.join("\n"),
  ];
}

function commandLine(command: CompiledTable): string {
  const { aliases = [], description } = command.spec;
  const notes = [
    description && prose(description),
    aliases[0] && `(also ${aliases.map(code).join(", ")})`,
    command === defaultCommandOf(rootOf(command)) && "(default)",
  ].filter(Boolean);
  return `- ${code(commandName(command))}${notes[0] ? `: ${notes.join(" ")}` : ""}`;
}

function blocksOf(
  command: CompiledTable,
  program: string,
  include: (param: Param) => boolean,
): string[] {
  const { spec, parent } = command;
  const { argumentsVariable } = command.definition;
  const groups = [...groupByHeading(command, command.ownParams.filter(include))];
  const overview = groups.flatMap(([, params]) =>
    params.map((param) => summaryLine(command, param)),
  );
  const usage = usageForms(command, program, ["[FLAGS]"]).map((words) => code(words.join(" ")));
  return [
    parent ? `## ${prose(`${program} ${commandName(command)}`)}` : `# ${prose(program)}`,
    spec.description && prose(spec.description),
    ...paragraphsOf(spec.details),
    usesPositionals(command) && `Usage: ${usage.join(" or ")}`,
    !parent &&
      argumentsVariable &&
      `More arguments can be passed in the environment variable ${code(argumentsVariable)}.`,
    visibleSubcommands(command).map(commandLine).join("\n"),
    ...exclusiveRules(command.exclusive.slice(command.base?.exclusive.length)).map(prose),
    ...exampleBlocks(command),
    overview[0] && ["| Flag | Default | Description |", "|---|---|---|", ...overview].join("\n"),
    ...groups.flatMap(([heading, params]) => [
      !parent && `## ${prose(heading)}`,
      ...params.flatMap((param) => section(command, param)),
    ]),
  ].flatMap((block) => block || []);
}

export function referenceOf(
  table: CompiledTable,
  program: string,
  include: (param: Param) => boolean,
): string {
  return `${visibleCommands(table)
    .flatMap((command) => blocksOf(command, program, include))
    .join("\n\n")}\n`;
}

/** Returns a Markdown reference for the table's commands and parameters. */
export function markdown(table: AnyTable): string {
  return referenceOf(compile(table), table.name, () => true);
}
