// Loads a dependency on first use. `import()` cannot do that in synchronous code.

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
  "js-yaml": typeof import("js-yaml");
  picomatch: typeof import("picomatch");
  tinyglobby: typeof import("tinyglobby");
}

let load: ((name: keyof Packages) => unknown) | undefined;

export function loadPackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  load ??= createRequire(import.meta.url);
  return load(name) as Packages[Name];
}

export function loadPackagesWith(loader: (name: keyof Packages) => unknown): void {
  load = loader;
}
