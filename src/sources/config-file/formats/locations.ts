export type KeyPath = readonly string[];

export interface Location {
  line?: number | undefined;
  /** The source text of a value that is not a string, such as 1.10. */
  raw?: string | undefined;
}

/** A tree of the keys to locate. The format's parser fills it in. */
export interface LocationNode extends Location {
  inner: Map<string, LocationNode>;
}

/** Locates all paths in one pass. A path that is not found gets the line of its nearest parent. */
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

/** For code, which is not parsed: a key gets a line only if it appears exactly once. */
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
