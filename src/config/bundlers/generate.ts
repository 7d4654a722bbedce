// The entry for bundlers, which need static imports of everything that is loaded on demand.

import { provide } from "../../system/load.js";
import * as jsonSchema from "../values/json-schema/index.js";
import packages from "./schema-packages.cjs";

export * from "../generate/index.js";

provide({ ...packages, "./json-schema.js": () => jsonSchema });
