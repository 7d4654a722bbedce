// The entry for bundlers, which need static imports of everything that is loaded on demand.

import { provide } from "../../system/load.js";
import { handleBuiltinFlags, helpText } from "../resolve/builtin-flags.js";
import * as jsonSchema from "../values/json-schema/index.js";
import packages from "./schema-packages.cjs";

export * from "../../index.js";
export { resolve, resolveOrExit, resolveSync } from "./resolve.js";

provide({
  ...packages,
  "./help.js": () => ({ handleBuiltinFlags, helpText }),
  "./json-schema.js": () => jsonSchema,
});
