import type { Steps } from "../../system/steps.js";
import type { Transform } from "../../table/table.js";
import { isRecord } from "../../values/data.js";
import { syntaxError } from "../files/file-error.js";
import type { Document } from "./document.js";
import type { KeyPath } from "./formats/locations.js";
import { callHook } from "./formats/user-code.js";

/** The original path and entries of an object or array, which a transform may mutate. */
interface Container {
  path: KeyPath;
  entries: Map<string, unknown>;
}

/** Deep enough for a list in nested groups in a profile. */
const MAX_KEY_DEPTH = 8;

function findContainers(root: unknown, outer: KeyPath): Map<unknown, Container> {
  const containers = new Map<unknown, Container>();
  const add = (value: unknown, path: KeyPath): void => {
    if (
      containers.has(value) ||
      path.length > MAX_KEY_DEPTH ||
      !(isRecord(value) || Array.isArray(value))
    )
      return;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(value));
    containers.set(value, {
      path,
      entries: new Map(fields.map(([key, field]) => [key, field.value])),
    });
  };
  add(root, outer);
  // A map's iterator also visits what is added to it on the way.
  for (const { path, entries } of containers.values())
    for (const [key, inner] of entries) add(inner, [...path, key]);
  return containers;
}

/**
 * Applies the transform to `data`, which is at the path `outer`, and keeps the keys' line numbers.
 */
export function* transformed(
  document: Document,
  { data, outer, file }: { data: unknown; outer: KeyPath; file: string },
  transform: Transform,
  hasSecrets: boolean,
): Steps<Document> {
  const containers = findContainers(data, outer);
  const context = { file, exports: document.exports as Record<string, unknown> | undefined };
  const value = yield* callHook("transform", () => transform(data as never, context), hasSecrets);
  if (!isRecord(value))
    throw syntaxError(
      "the transform did not return an object",
      "Fix the file, or return the settings from the transform.",
    );

  /** Maps a path in the result to its path in the file, and says whether the value is unchanged. */
  const trace = (path: KeyPath): { path: KeyPath; isSame: boolean } => {
    let [now, then, from]: [unknown, unknown, KeyPath] = [value, data, outer];
    for (const key of path.slice(outer.length)) {
      const container = containers.get(now) ?? containers.get(then);
      [now, then, from] = [
        Object(now)[key],
        container?.entries.get(key),
        [...(container?.path ?? from), key],
      ];
    }
    return { path: from, isSame: now === then };
  };
  const locate: Document["locate"] = (paths) => {
    const traces = paths.map(trace);
    const locations = document.locate(traces.map(({ path }) => path));
    return locations.map((location, index) =>
      traces[index]?.isSame ? location : { line: location.line },
    );
  };
  return { ...document, value, locate, hasNamedExports: false };
}
