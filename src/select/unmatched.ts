// Says why a filter matches nothing, and what would.

import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { MOST_SHOWN } from "../diagnostics/format.js";
import { shellWord } from "../diagnostics/shell.js";
import { meant } from "../diagnostics/suggest.js";
import { listed, quoted, shown } from "../diagnostics/text.js";
import { type Filter, filterText } from "../values/filters.js";
import { labelsOf } from "./listing.js";
import { PathFinder } from "./path-finder.js";
import type { Tree } from "./tree.js";

/** The most pieces that the colons of one C++ name are taken to cut it into. */
const MOST_PIECES = 12;

function use(filter: Filter): string {
  return shellWord(shown(filterText(filter), 300));
}

function pathFilter({ action }: Filter, path: string): Filter {
  return { action, path: path.split("/").map((name) => [name]) };
}

function labelHint(
  filter: Filter & { label: string },
  labels: readonly string[],
  finder: PathFinder,
): string {
  const [label] = meant(filter.label, labels);
  if (label !== undefined) return `Use ${use({ ...filter, label })}`;
  const unit = finder.spelled([[filter.label]]);
  if (unit) return `That is a name, not a label: use ${use(pathFilter(filter, unit.path))}`;
  return labels[0] ? `The labels are ${listed(labels, "and")}.` : "No unit has a label.";
}

function pathHint(
  filter: Filter & { path: string[][] },
  labels: readonly string[],
  finder: PathFinder,
): string {
  const typed = filter.path.map((level) => level.join(",")).join("/");
  if (labels.includes(typed) && !finder.spelled(filter.path)) {
    return `That is a label: use ${use({ action: filter.action, label: typed })}`;
  }
  const path = finder.nearest(filter.path);
  if (path === undefined) {
    const names = finder.tree[0].children!.map((node) => node.name);
    return names[0] ? `A path starts at ${listed(names)}.` : "The tree is empty.";
  }
  const fix = use(pathFilter(filter, path));
  if (!path.endsWith(`/${typed}`)) return `Use ${fix}`;
  return `${quoted(typed)} is inside ${quoted(path.slice(0, -typed.length - 1))}: use ${fix}`;
}

/** How many filters from `start` on are one name that its colons have cut up, and its path. */
function rejoin(
  pieces: readonly Filter[],
  finder: PathFinder,
): [count: number, path: string] | undefined {
  for (let count = pieces.length; count > 1; count--) {
    const text = pieces.slice(0, count).map(filterText).join(":").slice(0, 2000);
    const unit = finder.spelled(text.split("/").map((name) => [name]));
    if (unit) return [count, unit.path];
  }
  return undefined;
}

/** A warning for each filter that matches nothing, with the action of that filter. */
export function explainUnmatched(
  tree: Tree,
  filters: readonly Filter[],
  isMatched: (index: number) => boolean,
): { action: Filter["action"]; diagnostic: Diagnostic }[] {
  const found: { action: Filter["action"]; diagnostic: Diagnostic }[] = [];
  const finder = new PathFinder(tree);
  let labels: string[] | undefined;
  for (let index = 0; index < filters.length; index++) {
    if (isMatched(index)) continue;
    const filter = filters[index]!;
    let text = filterText(filter);
    let hint: string | undefined;
    if (found.length < MOST_SHOWN) {
      labels ??= labelsOf(tree);
      let end = index + 1;
      while (end < Math.min(filters.length, index + MOST_PIECES) && !isMatched(end)) end++;
      const [count, path] = rejoin(filters.slice(index, end), finder) ?? [1];
      text = filters
        .slice(index, index + count)
        .map(filterText)
        .join(":");
      index += count - 1;
      if (path)
        hint = `In a name, each of : * @ + ! / , is written "_": use ${use(pathFilter(filter, path))}`;
      else
        hint =
          "label" in filter ? labelHint(filter, labels, finder) : pathHint(filter, labels, finder);
    }
    const diagnostic = warning(
      "unmatched-filter",
      `the filter ${quoted(text)} matches nothing`,
      hint,
    );
    found.push({ action: filter.action, diagnostic });
  }
  return found;
}
