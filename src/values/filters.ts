// The filter grammar: "io/*:!@slow".

import { quoted } from "../diagnostics/text.js";
import { explainSlip } from "./filter-slips.js";
import { type Filter, filterOf, filterText, hasInnerStar, SIGNS } from "./filter-syntax.js";
import { isRecord, pieces, reject, type ValueType } from "./value-type.js";

function isOdd(pattern: string): boolean {
  const isCutTemplate = pattern.includes("<") && !pattern.endsWith(">");
  return isCutTemplate || hasInnerStar(pattern) || pattern.trim() !== pattern;
}

/** A quick test for all that `explainSlip` looks at, since most filters have none of it. */
function maySlip(filter: Filter): boolean {
  if ("label" in filter) return filter.label.includes(",") || isOdd(filter.label);
  const { path } = filter;
  for (let depth = 0; depth < path.length; depth++) {
    const level = path[depth]!;
    if (level.length > 1 && depth > 0 && depth < path.length - 1) return true;
    for (let index = 0; index < level.length; index++) {
      const pattern = level[index]!;
      if (isOdd(pattern) || (index > 0 && "+!@".includes(pattern[0]!))) return true;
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

export const filtersType: ValueType = {
  many: true,
  read(text, _spec, problems) {
    const filters: Filter[] = [];
    for (const piece of pieces(text, ":")) {
      const filter = filterOf(piece);
      if (!filter) return reject(problems, `the filter ${quoted(piece)} has no path and no label`);
      filters.push(filter);
    }
    if (filters.some(maySlip)) explainSlip(text, filters, problems);
    return filters;
  },
  write: (value) => (isFilter(value) ? filterText(value) : undefined),
  describe: () =>
    'filters joined by ":", each a path (suite/case) or a @label, after "+" to add it or "!" to leave it out',
  example: () => "math/add*:!@slow",
};
