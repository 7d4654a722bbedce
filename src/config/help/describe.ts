import { groupBy } from "../../system/collections.js";
import { MASK } from "../diagnostics/diagnostic.js";
import { listOf } from "../diagnostics/text.js";
import type { Syntax } from "../syntax/syntax.js";
import {
  type CompiledTable,
  defaultCommandOf,
  type Exclusive,
  usesPositionals,
} from "../table/compiled.js";
import {
  exampleText,
  flagArgs,
  memberLabels,
  negatedFlag,
  placeholder,
  shortFlag,
} from "../table/flag-format.js";
import { allows, formatItems, hasFlag, type Param, variablesOf } from "../table/param.js";
import { isVisible } from "./topics.js";

/** Formats a `default` or `implicit` value as a user would type it. */
export function declaredText(param: Param, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (value === null && param.spec.nullable) return "null";
  const texts = formatItems(param, value);
  if (texts.length === 0 || texts.includes(undefined)) return undefined;
  return param.secret ? MASK : texts.join(param.delimiter ?? ", ") || '""';
}

/** Describes the value of `--no-NAME` for a parameter that is not a boolean. */
export function negatedText(param: Param): string | undefined {
  if (!param.negatable || param.type.kind === "boolean") return undefined;
  const { negated } = param.spec;
  return negated === false || negated === null ? "off" : (declaredText(param, negated) ?? "none");
}

export function flagForm(syntax: Syntax, param: Param, flag: string = param.flag): string {
  if (param.type.bareValue) return flag;
  const value = param.builtin ? "NAME" : placeholder(param);
  if (syntax.valueSeparator === " " || (param.spec.variadic && syntax.longTakesNext(param)))
    return param.optional ? `${flag} [${value}]` : `${flag} ${value}`;
  return param.optional ? `${flag}[=${value}]` : `${flag}=${value}`;
}

export function spellings(syntax: Syntax, param: Param): string[] {
  const forms = param.longFlags.map((flag) => flagForm(syntax, param, flag));
  if (param.negatable) forms.push(negatedFlag(syntax, param));
  const short = shortFlag(syntax, param);
  if (!short || short === param.flag) return forms;
  if (param.type.bareValue || param.builtin) return [...forms, short];
  return [...forms, `${short} ${param.optional ? `[${placeholder(param)}]` : placeholder(param)}`];
}

/** Groups the visible parameters: positional ones first, then the command's own, then inherited. */
export function groupByHeading(
  table: CompiledTable,
  params: readonly Param[],
): Map<string, Param[]> {
  const isInherited = (param: Param): boolean => param.index < (table.base?.params.length ?? 0);
  const rankOf = (param: Param): number => {
    if (param.positional) return 0;
    return isInherited(param) ? 2 : 1;
  };
  const sorted = params.filter(isVisible).sort((a, b) => rankOf(a) - rankOf(b));
  return groupBy(sorted, (param) =>
    param.positional
      ? "Arguments"
      : (param.heading ?? (isInherited(param) ? "Common parameters" : "Parameters")),
  );
}

/** One line of a parameter's details. Its parts are formatted as code unless `prose` is set. */
export interface Fact {
  label: string;
  parts: readonly string[];
  prose?: true;
}

function valueFacts(param: Param): Fact[] {
  const { values, formats = {}, levels = [], synonyms = {}, schema } = param.spec;
  const loggerDefaults = Object.entries(formats).map(
    ([format, { level, sink }]) => `${format},${level},${sink}`,
  );
  const { separator, variadic, merge } = param.spec;
  const order = merge === true || param.type.kind === "map" ? "" : ", highest priority first";
  const repeated = param.positional
    ? "takes all remaining arguments"
    : "repeat the flag to add values";
  const repeats = [
    separator && `separate values with "${separator}"`,
    param.repeatable && param.list && allows(param, "argv") && repeated,
    variadic && "takes all arguments up to the next flag",
    merge && !param.mergesKeys && `values from all sources are merged${order}`,
  ].flatMap((note) => note || []);
  return [
    values
      ? { label: "Values", parts: values.map(String) }
      : { label: "Accepts", parts: [param.type.describe()], prose: true },
    { label: "Formats", parts: Object.keys(formats) },
    { label: "Levels", parts: levels },
    { label: "Logger defaults", parts: loggerDefaults },
    {
      label: "Synonyms",
      parts: Object.entries(synonyms).map(([arg, main]) => `${arg} = ${main}`),
    },
    {
      label: "Null",
      parts: param.spec.nullable ? ["is a value in a config file"] : [],
      prose: true,
    },
    { label: "Schema", parts: schema ? [JSON.stringify(schema)] : [] },
    { label: "List", parts: repeats, prose: true },
    {
      label: "Keys",
      parts: param.mergesKeys
        ? [
            `objects from all sources are merged${hasFlag(param) ? `; ${param.flag}.KEY sets one key` : ""}`,
          ]
        : [],
      prose: true,
    },
  ];
}

/** A sentence for each entry of `exclusive` that has two visible members, or is required. */
export function exclusiveRules(entries: readonly Exclusive[]): string[] {
  return entries.flatMap(({ members, isRequired }) => {
    const labels = memberLabels({
      isRequired,
      members: members.filter(({ params }) => params.some(isVisible)),
    });
    if (labels.length < (isRequired ? 1 : 2)) return [];
    return `Set ${isRequired ? "exactly" : "at most"} one of ${listOf(labels, "and")}.`;
  });
}

export function factsOf(
  { syntax, exclusive }: CompiledTable,
  param: Param,
  quote: (args: string[]) => string,
): Fact[] {
  const rules = exclusive.filter(({ members }) =>
    members.some(({ params }) => params.includes(param)),
  );
  const forms = hasFlag(param) ? spellings(syntax, param) : [];
  const flags = param.positional
    ? { label: "Argument", parts: [param.flag] }
    : { label: "Flags", parts: forms };
  if (param.builtin) return [flags];
  const present = (text: string | undefined): string[] => (text === undefined ? [] : [text]);
  const fallback = declaredText(
    param,
    param.spec.default ?? (param.type.kind === "count" ? 0 : undefined),
  );
  const bare = param.type.kind === "boolean" ? (param.spec.implicit ?? true) : param.spec.implicit;
  const { defaultText, required, envFromFile } = param.spec;
  const variables = variablesOf(param);
  const ifFlag = (text: string | undefined): string[] => (hasFlag(param) ? present(text) : []);
  const text = exampleText(param);
  const example =
    text !== undefined && allows(param, "argv")
      ? quote(flagArgs(syntax, param, text))
      : param.spec.example;
  const facts: Fact[] = [
    ...valueFacts(param),
    fallback === undefined || defaultText
      ? {
          label: "Default",
          parts: [defaultText ?? (required ? "none (required)" : "none")],
          prose: true,
        }
      : { label: "Default", parts: [fallback] },
    { label: "Without a value", parts: ifFlag(declaredText(param, bare)) },
    {
      label: "Next argument",
      parts: param.allowsHyphenValues ? ["is the value, even if it starts with a dash"] : [],
      prose: true,
    },
    { label: "Negated", parts: ifFlag(negatedText(param)) },
    { label: "Conflicts with", parts: [param.spec.conflicts ?? []].flat() },
    { label: "Exclusive", parts: exclusiveRules(rules), prose: true },
    { label: "Requires", parts: [param.spec.requires ?? []].flat() },
    { label: "Deprecated", parts: present(param.spec.deprecated), prose: true },
    flags,
    { label: "Environment", parts: variables },
    {
      label: "Value from a file",
      parts: envFromFile ? variables.map((name) => `${name}_FILE`) : [],
    },
    { label: "Config key", parts: allows(param, "config-file") ? [param.name] : [] },
    { label: "Example", parts: present(example) },
  ];
  return facts.filter((fact) => fact.parts.length > 0);
}

export function positionalForm(param: Param): string {
  return param.flag + (param.list ? "..." : "");
}

/** The positional arguments, with brackets around the optional ones. */
export function argumentForms({ positionals }: CompiledTable): string[] {
  return positionals
    .filter(isVisible)
    .map((param) => (param.spec.required ? positionalForm(param) : `[${positionalForm(param)}]`));
}

/** The end of the usage line: positional arguments, and what is passed through. */
function operandsOf(table: CompiledTable): string[] {
  const { passthrough } = table;
  const args = argumentForms(table);
  if (passthrough === "from-first-word") return [...args, "[ARGUMENTS...]"];
  return passthrough || !usesPositionals(table) ? [...args, "[-- ARGUMENTS]"] : args;
}

export function usageForms(
  table: CompiledTable,
  program: string,
  flags: readonly string[],
): string[][] {
  const start = [program, ...table.path];
  if (table.commands.size === 0) return [[...start, ...flags, ...operandsOf(table)]];
  const fallback = defaultCommandOf(table);
  const bare = fallback?.commands.size === 0 ? [[...start, ...flags, ...operandsOf(fallback)]] : [];
  return [...bare, [...start, "COMMAND", ...flags]];
}
