// Asks a format for the lines of some of a document's values, all in one pass.

export type KeyPath = readonly string[];

/** Where a value stands in its file. */
export interface Location {
  line?: number | undefined;
  /** The source of a value that is not text, such as the number 1.10. */
  raw?: string | undefined;
}

/** A tree of the wanted keys and indexes. A format fills in what it finds. */
export interface LocationNode extends Location {
  inner: Map<string, LocationNode>;
}

/** The spot of each path. Its line is that of the nearest value around it, where its own is unknown. */
export function findLocations(
  paths: readonly KeyPath[],
  locate: (root: LocationNode) => void,
): Location[] {
  const root: LocationNode = { inner: new Map() };
  const trails = paths.map((path) => {
    let node = root;
    return path.map((key) => {
      if (!node.inner.has(key)) node.inner.set(key, { inner: new Map() });
      node = node.inner.get(key)!;
      return node;
    });
  });
  locate(root);
  return trails.map((trail) => ({
    line: trail.findLast((node) => node.line !== undefined)?.line,
    raw: trail.at(-1)?.raw,
  }));
}

/** For code, which has no parser here. A key is placed only if it is written exactly once. */
export function locateByName(text: string, root: LocationNode): void {
  const lines = new Map<string, number | undefined>();
  for (const [index, line] of text.split("\n").entries()) {
    for (const [, key] of line.matchAll(/(?<![\w$-])([\w$-]+)["']?[ \t]{0,9}[:=]/g)) {
      lines.set(key!, lines.has(key!) ? undefined : index + 1);
    }
  }
  const nodes = [root];
  for (const { inner } of nodes) {
    for (const [key, node] of inner) {
      node.line ??= lines.get(key);
      nodes.push(node);
    }
  }
}
