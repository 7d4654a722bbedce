import { shellJoin } from "../diagnostics/shell.js";
import { oneLine, printable } from "../diagnostics/text.js";
import {
  exclusiveRules,
  factsOf,
  groupByHeading,
  positionalForm,
  spellings,
  usageForms,
} from "../help/describe.js";
import { configNote } from "../help/help.js";
import { compile } from "../table/compile.js";
import {
  type CompiledTable,
  commandName,
  defaultCommandOf,
  visibleCommands,
} from "../table/compiled.js";
import { hasFlag, type Param } from "../table/param.js";
import type { AnyTable } from "../table/table.js";

/** roff would read these as syntax, or print a typographic character that cannot be pasted. */
const ESCAPES: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  '"': "\\(dq",
  "'": "\\(aq",
  "`": "\\(ga",
  "^": "\\(ha",
  "~": "\\(ti",
};

/** The length after which a word may continue on the next line. */
const LONG_WORD = /\S{30}(?=\S)/gu;

/** Escapes one line of text. */
function roff(text: string): string {
  const escaped = printable(text)
    .replace(LONG_WORD, "$&\0")
    .replace(
      /[\\"'`^~-]|[^\0-~]/gu,
      (each) =>
        ESCAPES[each] ?? `\\[u${each.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]`,
    )
    .replaceAll("\0", "\\:");
  return escaped[0] === "." ? `\\&${escaped}` : escaped;
}

const prose = (text: string): string => roff(oneLine(text));
const bold = (text: string): string => `\\fB${roff(text)}\\fR`;

/** Each paragraph starts with `macro`. Its lines are kept, because they may be a list. */
function paragraphs(macro: string, ...texts: (string | undefined)[]): string[] {
  return texts
    .flatMap((text) => text?.split(/\n\s*\n/) ?? [])
    .filter((text) => text.trim() !== "")
    .flatMap((text) => [
      macro,
      text
        .trim()
        .split(/\s*\n\s*/)
        .map(prose)
        .join("\n.br\n"),
    ]);
}

function paramLines(command: CompiledTable, param: Param): string[] {
  const names = hasFlag(param)
    ? spellings(command.syntax, param)
    : [param.positional ? positionalForm(param) : param.name];
  const facts = factsOf(command, param, shellJoin)
    .filter(({ label }) => label !== "Flags" && label !== "Argument")
    .map(({ label, parts }) =>
      oneLine(`${label}: ${parts.join(parts.join("").includes(",") ? "; " : ", ")}`),
    );
  const body = paragraphs(".IP", param.spec.help, param.spec.details, facts.join("\n"));
  return [".TP", names.map(bold).join(", "), ...body.slice(1)];
}

function synopsis(command: CompiledTable, program: string): string[] {
  const forms = usageForms(command, program, ["[FLAGS]"]);
  return [
    ".PP",
    forms.map(([name, ...rest]) => `${bold(name!)} ${roff(rest.join(" "))}`).join("\n.br\n"),
  ];
}

function exampleLines({ spec: { examples = [] } }: CompiledTable): string[] {
  return examples.flatMap(({ command, help }) => {
    const lines = command.trimEnd().split(/\r?\n/).map(roff);
    return [...paragraphs(".PP", help), ".IP", ".nf", ...lines, ".fi"];
  });
}

function ownRules({ exclusive, base }: CompiledTable): string[] {
  return paragraphs(".PP", exclusiveRules(exclusive.slice(base?.exclusive.length)).join("\n"));
}

function commandLines(command: CompiledTable, program: string): string[] {
  const { aliases = [], description, details, standalone, footer } = command.spec;
  const notes = [
    aliases.length > 0 && `Also: ${aliases.join(", ")}.`,
    command === defaultCommandOf(command.parent!) && "It runs if no command is given.",
    standalone && "It takes none of the common options, and reads no config file.",
  ];
  const params = [...groupByHeading(command, command.ownParams).values()].flat();
  return [
    `.SS "${prose(commandName(command))}"`,
    ...synopsis(command, program),
    ...paragraphs(".PP", description, details, notes.filter(Boolean).join(" ")),
    ...params.flatMap((param) => paramLines(command, param)),
    ...ownRules(command),
    ...exampleLines(command),
    ...paragraphs(".PP", footer),
  ];
}

export function manPageOf(root: CompiledTable, name: string): string {
  const { version, description, details, footer, argumentsVariable } = root.definition;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`.SH ${title}`, ...lines.slice(lines[0] === ".PP" ? 1 : 0)] : [];
  const groups = groupByHeading(root, root.params);
  groups.set("Help", [...(groups.get("Help") ?? []), ...root.builtins]);
  const options = [...groups]
    .filter(([, params]) => params.length > 0)
    .flatMap(([heading, params]) => [
      `.SS "${prose(heading)}"`,
      ...params.flatMap((param) => paramLines(root, param)),
    ]);
  const lines = [
    `.TH "${prose(name.toUpperCase())}" 1 "" "${prose(`${name} ${version ?? ""}`)}"`,
    // Hyphenation and justified lines would distort flags.
    ".nh",
    ".ds AD l",
    ".ad l",
    ...section("NAME", [`${prose(name)} \\- ${prose(description || name)}`]),
    ...section("SYNOPSIS", synopsis(root, name)),
    ...section("DESCRIPTION", paragraphs(".PP", details)),
    ...section("OPTIONS", [...options, ...ownRules(root)]),
    ...section(
      "COMMANDS",
      visibleCommands(root)
        .slice(1)
        .flatMap((command) => commandLines(command, name)),
    ),
    ...section(
      "ENVIRONMENT",
      argumentsVariable ? [".TP", bold(argumentsVariable), "More arguments."] : [],
    ),
    ...section("FILES", paragraphs(".PP", configNote(root))),
    ...section("EXAMPLES", exampleLines(root)),
    ...section("NOTES", paragraphs(".PP", footer)),
  ];
  return `${lines.join("\n")}\n`;
}

/** Returns a man page for section 1, in roff. */
export function manPage(table: AnyTable): string {
  return manPageOf(compile(table), table.name);
}
