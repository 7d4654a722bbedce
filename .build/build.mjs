// Builds dist/. Each entry is one file that imports no other, since every further file costs a
// run a millisecond or two. What few runs need is a file of its own, loaded on demand.

import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { lazyImports } from "./lazy.mjs";
import { buildPortable } from "./portable.mjs";

const ENTRIES = {
  boost: "src/tables/boost.ts",
  ttb: "src/tables/ttb.ts",
  select: "src/select/index.ts",
  generate: "src/generate/index.ts",
  mocha: "src/runners/mocha/index.ts",
  vitest: "src/runners/vitest/index.ts",
  "vitest-runner": "src/runners/vitest/runner.ts",
  "vitest-browser": "src/runners/vitest/browser.ts",
};

/**
 * Node takes a millisecond to compile 25 KB, used or not. So the main entry and the command leave
 * these source files out, and load the part that holds one when a function of it is first called.
 */
const PARTS = {
  readers: [
    "sources/env-file/read",
    "sources/env-file/quoting",
    "sources/config-file/read",
    "sources/config-file/profiles",
    "sources/files/named",
    "sources/files/passed-over",
  ],
  messages: [
    "diagnostics/format",
    "help/help",
    "resolve/refusals",
    "resolve/requests",
    "resolve/required",
    "sources/argv/excerpt",
    "sources/argv/mistakes",
    "sources/argv/word-mistakes",
    "sources/near-miss",
    "values/filter-slips",
    "values/json-schema/validate",
    "values/json-schema/doubts",
  ],
  commands: [
    "binaries/descriptors",
    "binaries/sink-findings",
    "binaries/start-fault",
    "cli/commands/completion",
    "cli/commands/exec-split",
    "cli/commands/docs",
    "cli/commands/schema",
    "cli/commands/select",
    "cli/help",
    "cli/option-slips",
    "cli/table-file",
    "sources/argv/shared-line",
  ],
};

const sourcesOf = (part) => PARTS[part].map((name) => `src/${name}.ts`);
const leavingOut = (...parts) =>
  Object.fromEntries(
    parts.flatMap((part) => sourcesOf(part).map((file) => [file, `./${part}.cjs`])),
  );

const shared = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  packages: "external",
  // Less to parse at start-up. Short lines keep an uncaught error readable.
  minify: true,
  lineLimit: 120,
  sourcemap: true,
  logLevel: "warning",
};

const asModules = (entryPoints, parts) =>
  build({
    ...shared,
    entryPoints,
    format: "esm",
    outdir: "dist",
    plugins: [lazyImports("esm", parts)],
  });

const asCommonJs = (name, input, parts) =>
  build({
    ...shared,
    ...input,
    format: "cjs",
    outfile: `dist/${name}.cjs`,
    plugins: [lazyImports("cjs", parts)],
  });

function asPart(name) {
  const contents = sourcesOf(name)
    .map((file) => `export * from "./${file}";`)
    .join("\n");
  const others = Object.keys(PARTS).filter((part) => part !== name);
  return asCommonJs(name, { stdin: { contents, resolveDir: "." } }, leavingOut(...others));
}

process.chdir(join(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });
await Promise.all([
  asModules({ index: "src/index.ts" }, leavingOut("readers", "messages")),
  asModules(ENTRIES, leavingOut("readers")),
  // As CommonJS the command starts without Node's ES module loader, which takes longer than it does.
  asCommonJs("cli", { entryPoints: ["src/cli/bin.ts"] }, leavingOut(...Object.keys(PARTS))),
  asCommonJs("cmake/discover", { entryPoints: ["src/binaries/cmake/discover.ts"] }),
  ...Object.keys(PARTS).map(asPart),
  buildPortable({ index: "src/index.ts", generate: ENTRIES.generate }, shared),
]);
copyFileSync("src/binaries/cmake/Runparams.cmake", "dist/cmake/Runparams.cmake");
chmodSync("dist/cli.cjs", 0o755);

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", ".build"], { stdio: "inherit" });
