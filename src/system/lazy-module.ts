// Loads one of our own built files on first use, to keep it out of every start.

import { createRequire } from "./builtins.js";

export interface LazyModule<Exports> {
  get(): Exports;
  /** For the bundlers' entries, because a bundler cannot follow the `require` in `get`. */
  provide(exports: Exports): void;
}

export function lazyModule<Exports>(file: string): LazyModule<Exports> {
  let loaded: Exports | undefined;
  return {
    get() {
      loaded ??= createRequire(import.meta.url)(file) as Exports;
      return loaded;
    },
    provide(exports) {
      loaded = exports;
    },
  };
}
