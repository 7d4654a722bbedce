// Loads the dependencies in a bundle. Bundlers follow only a `require` of a fixed name.

type Name = keyof import("../system/packages.js").Packages;

/**
 * dotenv requires Node's own modules. In an ES module from esbuild it can get them only through a
 * global `require`, so it is lent one while it loads.
 */
function loadDotenv(): unknown {
  if ("require" in globalThis) return require("dotenv");
  Object.assign(globalThis, { require: process.getBuiltinModule });
  try {
    return require("dotenv");
  } finally {
    Reflect.deleteProperty(globalThis, "require");
  }
}

/** Such a package is used where it is installed beside the program, and stays out of the bundle. */
function loadInstalled(name: string): unknown {
  const program = process.getBuiltinModule("node:path").resolve(process.argv[1] ?? "program");
  return process.getBuiltinModule("node:module").createRequire(program)(name);
}

const LOADERS: Record<Name, (name: string) => unknown> = {
  ajv: () => require("ajv"),
  "ajv/dist/2019.js": () => require("ajv/dist/2019.js"),
  "ajv/dist/2020.js": () => require("ajv/dist/2020.js"),
  "ajv-formats": () => require("ajv-formats"),
  "ajv-formats/dist/formats.js": () => require("ajv-formats/dist/formats.js"),
  arg: loadInstalled,
  // It serves only to reach an installed TypeScript, which would add megabytes.
  cosmiconfig: loadInstalled,
  "cross-spawn": loadInstalled,
  dotenv: loadDotenv,
  "js-yaml": () => require("js-yaml"),
};

export = (name: Name): unknown => LOADERS[name](name);
