// Checks filters against the tests of several binaries, as if they were one.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { matchFilters } from "../select/matching.js";
import { indexTree, type Tree } from "../select/tree.js";
import type { Unit } from "../select/unit.js";
import { explainFilters } from "../select/unmatched.js";
import type { Filter } from "../values/filter-syntax.js";

export interface FilterMatches {
  tree: Tree;
  isMatched(index: number): boolean;
  /** A warning for each filter that matches nothing. Without `hasCases`, an error comes first. */
  diagnostics: Diagnostic[];
}

export function matchInBinaries(
  roots: readonly Unit[],
  filters: readonly Filter[],
  hasCases: boolean,
): FilterMatches {
  const tree = indexTree({ name: "", children: roots.flatMap(({ children = [] }) => children) });
  const matches = matchFilters(tree, filters);
  const isMatched = (index: number): boolean => matches[index]!.some((list) => list[0]);
  const diagnostics = explainFilters(tree, filters, isMatched, Uint8Array.of(hasCases ? 1 : 0));
  return { tree, isMatched, diagnostics };
}
