// Runs a table's transform on the settings of one file, and keeps track of where their keys stood.

import type { Steps } from "../../system/steps.js";
import type { Transform } from "../../table/table.js";
import { isRecord } from "../../values/value-type.js";
import { FileFault } from "../files/file-error.js";
import type { Document } from "./document.js";
import type { KeyPath } from "./formats/locations.js";
import { callHook } from "./formats/user-code.js";

/** Where an object or a list stood, and what it held. A transform may change it in place. */
interface Home {
  path: KeyPath;
  entries: Map<string, unknown>;
}

/** Keys stand no deeper than this: in a profile, in groups, in a list. */
const DEEPEST_KEY = 8;

function homesIn(root: unknown, outer: KeyPath): Map<unknown, Home> {
  const homes = new Map<unknown, Home>();
  const add = (value: unknown, path: KeyPath): void => {
    if (homes.has(value) || path.length > DEEPEST_KEY || !(isRecord(value) || Array.isArray(value)))
      return;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(value));
    homes.set(value, { path, entries: new Map(fields.map(([key, field]) => [key, field.value])) });
  };
  add(root, outer);
  // A map's iterator also visits what is added to it on the way.
  for (const { path, entries } of homes.values())
    for (const [key, inner] of entries) add(inner, [...path, key]);
  return homes;
}

/** The document of what the transform makes of `data`, which stands at `outer`. */
export function* transformed(
  document: Document,
  { data, outer, file }: { data: unknown; outer: KeyPath; file: string },
  transform: Transform,
  discreet: boolean,
): Steps<Document> {
  const homes = homesIn(data, outer);
  const context = { file, exports: document.exports as Record<string, unknown> | undefined };
  const value = yield* callHook("transform", () => transform(data as never, context), discreet);
  if (!isRecord(value))
    throw new FileFault(
      "file-syntax",
      "its transform gives no object",
      "Mend the file, or have the transform return the settings.",
    );

  /** The path in the file of a path in the result, and whether the same value stood there. */
  const trace = (path: KeyPath): { path: KeyPath; isSame: boolean } => {
    let [now, then, from]: [unknown, unknown, KeyPath] = [value, data, outer];
    for (const key of path.slice(outer.length)) {
      const home = homes.get(now) ?? homes.get(then);
      [now, then, from] = [
        Object(now)[key],
        home?.entries.get(key),
        [...(home?.path ?? from), key],
      ];
    }
    return { path: from, isSame: now === then };
  };
  const placesOf: Document["placesOf"] = (paths) => {
    const traces = paths.map(trace);
    const spots = document.placesOf(traces.map(({ path }) => path));
    return spots.map((spot, index) => (traces[index]?.isSame ? spot : { line: spot.line }));
  };
  return { ...document, value, placesOf };
}
