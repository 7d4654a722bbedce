// Writes the files that are made from the shipped tables. A test keeps them current.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { boostTest } from "runparams/boost";
import { jsonSchema, markdown } from "runparams/generate";
import { testToolBox } from "runparams/ttb";

export const GENERATED = {
  "schema/boost-test.schema.json": `${JSON.stringify(jsonSchema(boostTest), null, 2)}\n`,
  "docs/boost-test.md": markdown(boostTest),
  "docs/ttb.md": markdown(testToolBox),
};

if (process.argv[1] === import.meta.filename) {
  for (const [path, text] of Object.entries(GENERATED))
    writeFileSync(join(import.meta.dirname, "..", path), text);
}
