// The entry for bundlers, which need static imports of everything that is loaded on demand.

import * as help from "../help/index.js";
import * as readers from "../sources/readers.js";
import { provide } from "../system/load.js";
import * as jsonSchema from "../values/json-schema/index.js";
import packages from "./packages.cjs";

export * from "../index.js";

provide({
  ...packages,
  "./help.js": () => help,
  "./json-schema.js": () => jsonSchema,
  "./readers.js": () => readers,
});
