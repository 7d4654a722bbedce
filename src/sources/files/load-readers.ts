// The readers of files are a third of the engine, which a run without files does not need.

import { createRequire } from "../../system/builtins.js";
import { type Steps, syncOrAsync } from "../../system/steps.js";

type Readers = typeof import("../readers.js");

let loaded: Readers | undefined;

/** A bundle holds them from its start, since no bundler follows the `require` below. */
export function useReaders(own: Readers): void {
  loaded = own;
}

function required(): Readers {
  return createRequire(import.meta.url)("./readers.js");
}

/** An `import` that is under way would make a `require` fail, so it is only the last resort. */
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
