// Loads the file readers on demand. They are a third of the code, and many runs have no files.

import { createRequire } from "../../system/builtins.js";
import { type Steps, syncOrAsync } from "../../system/steps.js";

type Readers = typeof import("../readers.js");

let loaded: Readers | undefined;

/** Used in bundles, because bundlers cannot follow the `require` below. */
export function useReaders(own: Readers): void {
  loaded = own;
}

function required(): Readers {
  return createRequire(import.meta.url)("./readers.js");
}

/** Tries `require` first, because a pending `import` would make a concurrent `require` fail. */
async function imported(): Promise<Readers> {
  try {
    return required();
  } catch {
    return import(/* webpackMode: "eager" */ "../readers.js");
  }
}

export function* readers(): Steps<Readers> {
  loaded ??= yield* syncOrAsync(required, imported);
  return loaded;
}
