// Loads a dependency, or one of our own built files, on first use. This keeps it out of the starts
// that do not need it, and unlike `import()` it works in synchronous code.

import { createRequire } from "./builtins.js";

export interface Packages {
  ajv: typeof import("ajv");
  "ajv/dist/2019.js": typeof import("ajv/dist/2019.js");
  "ajv/dist/2020.js": typeof import("ajv/dist/2020.js");
  "ajv-formats": typeof import("ajv-formats");
  "ajv-formats/dist/formats.js": typeof import("ajv-formats/dist/formats.js");
  arg: typeof import("arg");
  cosmiconfig: typeof import("cosmiconfig");
  "cross-spawn": typeof import("cross-spawn");
  dotenv: typeof import("dotenv");
  "fast-xml-parser": typeof import("fast-xml-parser");
  jiti: typeof import("jiti");
  "js-yaml": typeof import("js-yaml");
  /** The parser alone loads in a third of the time. */
  "jsonc-parser/lib/umd/impl/parser.js": Pick<typeof import("jsonc-parser"), "visit">;
  picomatch: typeof import("picomatch");
  tinyglobby: typeof import("tinyglobby");
  "write-file-atomic": typeof import("write-file-atomic");
}

const OWN_FILES = ["./help.js", "./json-schema.js", "./shared-readers.js"] as const;

type OwnFile = (typeof OWN_FILES)[number];

export type Loaders = Partial<Record<keyof Packages | OwnFile, () => unknown>>;

const loaders: Loaders = {};
const loaded = new Map<keyof Loaders, unknown>();

export function load<Name extends keyof Packages>(name: Name): Packages[Name];
export function load<Exports>(file: OwnFile): Exports;
export function load(name: keyof Loaders): unknown {
  if (!loaded.has(name))
    loaded.set(name, loaders[name]?.() ?? createRequire(import.meta.url)(name));
  return loaded.get(name);
}

/** For the entry points that import everything, because a bundler cannot follow `load`. */
export function provide(others: Loaders): void {
  Object.assign(loaders, others);
}

/**
 * `require` cannot load our ES modules if Node is told not to, or from the zip file of Yarn's
 * Plug'n'Play. `preferUnplugged` in package.json avoids that file, unless a project overrules it.
 */
export const NEEDS_PRELOAD: boolean = "pnp" in process.versions || !process.features.require_module;

export async function preload(): Promise<void> {
  for (const file of OWN_FILES)
    if (!loaders[file])
      loaded.set(file, await import(/* @vite-ignore */ /* webpackIgnore: true */ file));
}
