// Asks a format for the lines of some of a document's values, all in one pass.

export type KeyPath = readonly string[];

/** Where a value stands in its file. */
export interface Spot {
  line?: number | undefined;
  /** The source of a value that is not text, such as the number 1.10. */
  written?: string | undefined;
}

/** A tree of the wanted keys and indexes. A format fills in what it finds. */
export interface Place extends Spot {
  inner: Map<string, Place>;
}

/** The spot of each path. Its line is that of the nearest value around it, where its own is unknown. */
export function findSpots(paths: readonly KeyPath[], locate: (root: Place) => void): Spot[] {
  const root: Place = { inner: new Map() };
  const trails = paths.map((path) => {
    let place = root;
    return path.map((key) => {
      if (!place.inner.has(key)) place.inner.set(key, { inner: new Map() });
      place = place.inner.get(key)!;
      return place;
    });
  });
  locate(root);
  return trails.map((trail) => ({
    line: trail.findLast((place) => place.line !== undefined)?.line,
    written: trail.at(-1)?.written,
  }));
}

/** For code, which has no parser here. A key is placed only if it is written exactly once. */
export function locateByName(text: string, root: Place): void {
  const lines = new Map<string, number | undefined>();
  for (const [index, line] of text.split("\n").entries()) {
    for (const [, key] of line.matchAll(/(?<![\w$-])([\w$-]+)["']?[ \t]{0,9}[:=]/g)) {
      lines.set(key!, lines.has(key!) ? undefined : index + 1);
    }
  }
  const places = [root];
  for (const { inner } of places) {
    for (const [key, place] of inner) {
      place.line ??= lines.get(key);
      places.push(place);
    }
  }
}
