// Writes the generated schemas and reference pages. A test checks that they are current.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { boostTest } from "runparams/boost";
import { markdown } from "runparams/generate";
import { testToolBox } from "runparams/ttb";
import { tableSchema } from "./table-schema.mjs";

const printed = (...words) =>
  execFileSync(process.execPath, [join(import.meta.dirname, "../dist/cli.cjs"), ...words], {
    encoding: "utf8",
  });

const runKeys = Object.keys(
  JSON.parse(printed("explain", "run", "--no-files", "--print=json")).origins,
).filter((name) => !(name in boostTest.parameters));

export const GENERATED = {
  "src/presets/run-keys.ts": `// The config keys of \`run\`. \`npm run generate\` writes this file from its table.

export const RUN_KEYS: readonly string[] = [
${runKeys.map((name) => `  "${name}",\n`).join("")}];
`,
  "schema/boost-test.schema.json": printed("schema"),
  "schema/table.schema.json": `${JSON.stringify(tableSchema, null, 2)}\n`,
  "docs/run.md": printed("docs", "run"),
  "docs/boost-test.md": markdown(boostTest),
  "docs/ttb.md": markdown(testToolBox),
};

if (process.argv[1] === import.meta.filename) {
  for (const [path, text] of Object.entries(GENERATED))
    writeFileSync(join(import.meta.dirname, "..", path), text);
}
