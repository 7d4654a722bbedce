// The entry for bundlers, which need static imports of the dependencies.

import { loadPackagesWith } from "../system/packages.js";
import { schemaChecks } from "../values/json.js";
import * as jsonSchema from "../values/json-schema/index.js";
import load from "./packages.cjs";

export * from "../generate/index.js";

loadPackagesWith(load);
schemaChecks.provide(jsonSchema);
