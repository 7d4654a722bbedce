// Builds dist/portable/, which bundlers get. The entries for Node load files and packages by names
// that no bundler can follow. These hold all of our code, and name each package in a plain `require`.

import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { lazyImports } from "./lazy.mjs";

/** It serves only to reach an installed TypeScript, which would add megabytes to a bundle. */
const LEFT_OUT = "cosmiconfig";

function packagesFile(ids) {
  const entries = ids
    .filter((id) => id !== LEFT_OUT)
    .map((id) => `  "${id}": () => require("${id}"),`);
  return `const PACKAGES = {
${entries.join("\n")}
};
const loaded = new Map();

function loadNow(id) {
  if (!(id in PACKAGES)) {
    const program = process.getBuiltinModule("node:path").resolve(process.argv[1] ?? "program");
    return process.getBuiltinModule("node:module").createRequire(program)(id);
  }
  // In an ES module from esbuild, a package gets Node's own modules through a global of this name.
  const isLent = !("require" in globalThis);
  if (isLent) globalThis.require = process.getBuiltinModule;
  try {
    return PACKAGES[id]();
  } finally {
    if (isLent) delete globalThis.require;
  }
}

exports.load = (id) => loaded.get(id) ?? loaded.set(id, loadNow(id)).get(id);
`;
}

export async function buildPortable(entryPoints, options) {
  const used = new Set();
  await build({
    ...options,
    entryPoints,
    format: "esm",
    outdir: "dist/portable",
    // Minifying would drop the comments that tell a bundler to leave an `import()` alone.
    minify: false,
    lineLimit: 0,
    sourcemap: false,
    plugins: [lazyImports("portable", {}, used)],
  });
  writeFileSync("dist/portable/packages.cjs", packagesFile([...used].sort()));
}
