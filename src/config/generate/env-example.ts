import { groupBy } from "../../system/collections.js";
import { envFileValue } from "../diagnostics/shell.js";
import { listOf, oneLine } from "../diagnostics/text.js";
import { exclusiveRules } from "../help/describe.js";
import { wrap } from "../help/wrap.js";
import { compile } from "../table/compile.js";
import { type CompiledTable, commandName, visibleCommands } from "../table/compiled.js";
import { formatItems, type Param, variableOf } from "../table/param.js";
import type { AnyTable } from "../table/table.js";
import { isOpaque } from "../values/value-type.js";

const COLUMNS = 80;

/** Text has two "#", so that it is still a comment when one is removed from every line. */
function comment(text: string): string {
  const lines = wrap(oneLine(text), COLUMNS - 3)
    .trimEnd()
    .split("\n");
  return lines.map((line) => `## ${line}\n`).join("");
}

/** The default as a variable would give it. It is empty if there is none, or one variable cannot. */
function defaultValue(param: Param): string {
  const { spec, delimiter } = param;
  const texts = param.secret || spec.default === undefined ? [] : formatItems(param, spec.default);
  const isSplit = (text: string | undefined): boolean =>
    text === undefined || (spec.separator !== undefined && text.includes(spec.separator));
  // An author's function may not read its own result back.
  if (isOpaque(param.type) || texts.some(isSplit) || (texts.length > 1 && delimiter === undefined))
    return "";
  const text = texts.join(delimiter);
  return text === "" || text.includes("\n") ? "" : envFileValue(text);
}

function paramBlock(uses: readonly { command: CompiledTable; param: Param }[]): string {
  const { command, param } = uses[0]!;
  const { help, required, deprecated, defaultText, separator, envFromFile } = param.spec;
  const rules = command.exclusive.filter(({ members }) =>
    members.some(({ params }) => params.includes(param)),
  );
  const [variable, ...others] = param.variables;
  const notes = [
    `Expects ${param.type.describe()}.`,
    separator && `Separate values with "${separator}".`,
    others[0] && `Without it, ${listOf(others)} is used.`,
    required && "Required.",
    param.secret && "This is a secret.",
    defaultText && `Default: ${defaultText}.`,
    deprecated && `Deprecated: ${deprecated}`,
    ...exclusiveRules(rules),
    command.parent &&
      `Only for ${listOf(
        uses.map((use) => commandName(use.command)),
        "and",
      )}.`,
  ];
  // Commands that share a variable may have different defaults.
  const [value, other] = new Set(uses.map((use) => defaultValue(use.param)));
  return [
    help ? comment(help) : "",
    comment(notes.filter(Boolean).join(" ")),
    `# ${variable}=${other === undefined ? value : ""}\n`,
    envFromFile ? `${comment("Or name a file that contains the value.")}# ${variable}_FILE=\n` : "",
  ].join("");
}

/** Returns a `.env.example` file. Every line is a comment, and it has no secret's value. */
export function envExample(table: AnyTable): string {
  const uses = visibleCommands(compile(table)).flatMap((command) =>
    command.ownParams.flatMap((param) =>
      variableOf(param) && !param.hidden ? { command, param } : [],
    ),
  );
  const { name, argumentsVariable, files } = table;
  const blocks = [
    comment(
      `Settings for ${name}. Copy this file to ${files?.env?.[0] ?? ".env"}, and remove the "# " before each variable that you set.`,
    ),
    ...Array.from(groupBy(uses, ({ param }) => variableOf(param)).values(), paramBlock),
    ...(argumentsVariable ? [`${comment("More arguments.")}# ${argumentsVariable}=\n`] : []),
  ];
  return blocks.join("\n");
}
