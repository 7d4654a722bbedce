// Builds dist/. Each entry is one file that imports no other, since every further file costs a
// run a millisecond or two. What few runs need is a file of its own, loaded on demand.

import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";

const ENTRIES = {
  index: "src/index.ts",
  boost: "src/tables/boost.ts",
  ttb: "src/tables/ttb.ts",
  select: "src/select/index.ts",
  generate: "src/generate/index.ts",
  mocha: "src/runners/mocha/index.ts",
  vitest: "src/runners/vitest/index.ts",
  "vitest-runner": "src/runners/vitest/runner.ts",
  "vitest-browser": "src/runners/vitest/browser.ts",
  readers: "src/sources/files/readers.ts",
  commands: "src/cli/commands.ts",
};

const keepDynamicImports = {
  name: "keep-dynamic-imports",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path }) =>
      kind === "dynamic-import" ? { path: `./${basename(path)}`, external: true } : undefined,
    );
  },
};

const shared = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  packages: "external",
  plugins: [keepDynamicImports],
  // Less to parse at start-up. Short lines keep an uncaught error readable.
  minify: true,
  lineLimit: 120,
  logLevel: "warning",
};

process.chdir(join(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });
await build({ ...shared, entryPoints: ENTRIES, format: "esm", outdir: "dist" });
// As CommonJS the command starts without Node's ES module loader, which takes longer than it does.
await build({
  ...shared,
  entryPoints: ["src/cli/bin.ts"],
  format: "cjs",
  outfile: "dist/cli.cjs",
  define: { "import.meta.url": "__filename" },
});
chmodSync("dist/cli.cjs", 0o755);

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", ".build"], { stdio: "inherit" });
