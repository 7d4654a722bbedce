// The entry for bundlers, which need static imports of the dependencies.

import * as help from "../help/index.js";
import { helpFormatter } from "../help/load.js";
import { useReaders } from "../sources/files/load-readers.js";
import * as readers from "../sources/readers.js";
import { loadPackagesWith } from "../system/packages.js";
import { schemaChecks } from "../values/json.js";
import * as jsonSchema from "../values/json-schema/index.js";
import load from "./packages.cjs";

export * from "../index.js";

loadPackagesWith(load);
useReaders(readers);
schemaChecks.provide(jsonSchema);
helpFormatter.provide(help);
