import { message, quotedValue } from "../diagnostics/message.js";
import { type Problem, reject, warningProblem } from "../diagnostics/problem.js";
import { copyOf, isRecord, splitNonEmpty } from "./data.js";
import { ANY_STRING, closedObject } from "./field-checks.js";
import { type Filter, formatFilter, hasInnerStar, parseFilter, SIGNS } from "./filter-syntax.js";
import type { TypeDefinition, ValueType } from "./value-type.js";

/** Splits a filter at each comma that was meant as a colon. */
function splitAtCommas(text: string): string[] {
  return text.split(/,(?=\s*[+!@])/).flatMap((part) => {
    const [lead = "", sign = "", at] = /^\s*([+!]?)(@?)/.exec(part) ?? [];
    const body = part.slice(lead.length);
    const levels = body.split("/");
    const marked = levels.map((level, depth) =>
      depth > 0 && depth < levels.length - 1 ? level.replace(/,(?=[^,]*$)/, ":") : level,
    );
    const filters = at ? splitNonEmpty(body, ",") : marked.join("/").split(":");
    return filters.map((each) => sign + at + each.trim());
  });
}

/** Replaces "," and ":" inside a template's < and > with "_", as filters require. */
function escapeTemplates(text: string): string {
  let depth = 0;
  const escaped = text.replace(/[<>,:]/g, (character) => {
    if (character === "<") depth++;
    else if (character === ">") depth = Math.max(0, depth - 1);
    else if (depth > 0) return "_";
    return character;
  });
  return depth === 0 ? escaped : text;
}

/** Finds the first likely typo in a valid list of filters. */
function findTypo(text: string, filters: readonly Filter[]): Problem | undefined {
  const escaped = escapeTemplates(text);
  if (escaped !== text) {
    const cause = '"," and ":" split this name; write them as "_" inside a name';
    return { ...warningProblem("filter-comma", cause), fix: escaped };
  }
  const typed = splitNonEmpty(text, ":");
  const rejoined = typed.flatMap(splitAtCommas);
  const trimmed = rejoined
    .join(":")
    .split(/([:/,])/)
    .map((part) => part.trim())
    .join("");
  const fix = splitNonEmpty(trimmed, ":").every(parseFilter) ? trimmed : undefined;
  if (rejoined.length > typed.length) {
    const cause = 'a comma separates names at one level; use ":" to separate paths and labels';
    return { ...warningProblem("filter-comma", cause), fix };
  }
  const patterns = filters.flatMap((each) => ("path" in each ? each.path.flat() : each.label));
  const padded = patterns.find((pattern) => pattern !== pattern.trim());
  const starred = patterns.find(hasInnerStar);
  if (padded !== undefined)
    return {
      ...warningProblem(
        "stray-blank",
        message`the space in ${quotedValue(padded)} is part of the name`,
      ),
      fix,
    };
  if (starred === undefined) return undefined;
  return warningProblem(
    "filter-wildcard",
    message`${quotedValue(starred)} matches nothing: "*" is a wildcard only at the start or the end of a name`,
    "Use name*, *name, *name* or * at each level.",
  );
}

function isSuspicious(pattern: string): boolean {
  const isSplitTemplate = pattern.includes("<") && !pattern.endsWith(">");
  return isSplitTemplate || hasInnerStar(pattern) || pattern.trim() !== pattern;
}

/** A quick test for whether `findTypo` could find anything. */
function mayHaveTypo(filter: Filter): boolean {
  if ("label" in filter) return filter.label.includes(",") || isSuspicious(filter.label);
  const { path } = filter;
  for (let depth = 0; depth < path.length; depth++) {
    const level = path[depth]!;
    if (level.length > 1 && depth > 0 && depth < path.length - 1) return true;
    for (let index = 0; index < level.length; index++) {
      const pattern = level[index]!;
      if (isSuspicious(pattern) || (index > 0 && "+!@".includes(pattern[0]!))) return true;
    }
  }
  return false;
}

function isFilter(value: unknown): value is Filter {
  if (!isRecord(value) || Object.keys(value).length !== 2) return false;
  const { action, label, path } = value;
  if (typeof action !== "string" || !Object.hasOwn(SIGNS, action)) return false;
  const isListOf = (list: unknown, test: (item: unknown) => boolean): boolean =>
    Array.isArray(list) && list.length > 0 && list.every(test);
  const isPattern = (item: unknown): boolean => typeof item === "string" && /^[^:/,]+$/.test(item);
  if (typeof label === "string") return /^[^:]+$/.test(label);
  return isListOf(path, (level) => isListOf(level, isPattern));
}

function readFilters(text: string, problems: Problem[]): Filter[] | undefined {
  const filters: Filter[] = [];
  for (const piece of splitNonEmpty(text, ":")) {
    const filter = parseFilter(piece);
    if (!filter)
      return reject(problems, message`the filter ${quotedValue(piece)} has no path and no label`);
    filters.push(filter);
  }
  return filters;
}

const FILTERS: ValueType = {
  kind: "filters",
  read: readFilters,
  readNode: ({ value }) => (isFilter(value) ? [copyOf(value)] : undefined),
  write: (value) => (isFilter(value) ? formatFilter(value) : undefined),
  placeholder: "FILTERS",
  schema() {
    const action = { enum: Object.keys(SIGNS) };
    const nonEmpty = (items: object): object => ({ type: "array", minItems: 1, items });
    const path = nonEmpty(nonEmpty({ type: "string" }));
    const label = { type: "string" };
    return [closedObject({ action, label }), closedObject({ action, path }), ANY_STRING];
  },
  describe: () =>
    'filters separated by ":", each a path (suite/case) or a @label, with an optional "+" to add it or "!" to exclude it',
  example: "math/add*:!@slow",
};

/**
 * A name in another runner may contain any character, and selecting reports one that matches
 * nothing. A Boost.Test binary says nothing, so its syntax warns of likely typos.
 */
function readWithWarnings(text: string, problems: Problem[]): Filter[] | undefined {
  const filters = readFilters(text, problems);
  const typo = filters?.some(mayHaveTypo) && findTypo(text, filters);
  if (typo) problems.push(typo);
  return filters;
}

export const filtersType: TypeDefinition = {
  create: (_spec, { isLenient }) => (isLenient ? { ...FILTERS, read: readWithWarnings } : FILTERS),
};
