// Finds the units that a log or a report names.

import type { Node } from "../../select/tree.js";
import { filterName } from "../../select/unit.js";
import { memoized } from "../../system/collections.js";

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' };

const childrenByName = memoized(
  ({ children }: Node) => new Map(children!.map((child) => [child.name, child])),
);

export function childNamed(suite: Node | undefined, name: string): Node | undefined {
  return suite?.children && childrenByName(suite).get(filterName(name));
}

/** The name that Boost.Test gives a unit in its messages. */
export function fullName({ parent, path, unit }: Node): string {
  return parent ? path : unit.name;
}

export function unitNamed(root: Node, name: string): Node | undefined {
  const below = name.split("/").reduce<Node | undefined>(childNamed, root);
  return below ?? (name === fullName(root) ? root : undefined);
}

/** The failures that a unit may have itself. A suite's count includes those of its children. */
export function ownExpectedFailures({ unit, children = [] }: Node): number {
  const inner = children.reduce((sum, child) => sum + (child.unit.expectedFailures ?? 0), 0);
  return Math.max(0, (unit.expectedFailures ?? 0) - inner);
}

/**
 * Boost.Test counts the expected failures of the cases that a filter leaves out. They then excuse a
 * fixture that fails, so the exit code of such a binary proves nothing under a filter.
 */
export function mayHideFailures(tree: readonly Node[]): boolean {
  return tree.some(({ unit }) => unit.expectedFailures);
}

/** Replaces the entities that Boost.Test writes. */
export function unescapeXml(escaped: string): string {
  return escaped.replace(/&(?:(\w+)|#(\d{1,4}));/g, (whole, name: string, code?: string) =>
    code ? String.fromCharCode(Number(code)) : (ENTITIES[name] ?? whole),
  );
}
