// Loads the parsers of files in a bundle. Bundlers follow only a `require` of a fixed name.

/**
 * dotenv requires Node's built-in modules. In an ES module from esbuild that only works through a
 * global `require`, so one is defined while it loads.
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

/** Loads a package that is not bundled, from next to the program or from the user's project. */
function loadInstalled(name: string): unknown {
  const program = process.getBuiltinModule("node:path").resolve(process.argv[1] ?? "program");
  const fromProgram = process.getBuiltinModule("node:module").createRequire(program);
  return fromProgram(fromProgram.resolve(name, { paths: [program, process.cwd()] }));
}

/** cosmiconfig's loader needs Node's own `require`, and would bring TypeScript into a bundle. */
function requireFresh(file: string): unknown {
  const fromFile = process.getBuiltinModule("node:module").createRequire(file);
  delete fromFile.cache[file];
  return fromFile(file);
}

export = {
  cosmiconfig: () => ({ defaultLoadersSync: { ".js": requireFresh } }),
  dotenv: loadDotenv,
  jiti: () => loadInstalled("jiti"),
  "js-yaml": () => require("js-yaml"),
  // Bundlers cannot follow the `require` inside a UMD wrapper.
  "jsonc-parser/lib/umd/impl/parser.js": () => require("jsonc-parser/lib/esm/impl/parser.js"),
} satisfies import("../../system/load.js").Loaders;
