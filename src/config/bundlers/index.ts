// The entry for bundlers, which need static imports of everything that is loaded on demand.

import { provide } from "../../system/load.js";
import { handleBuiltinFlags, helpText } from "../resolve/builtin-flags.js";
import { readers } from "../sources/readers.js";
import * as jsonSchema from "../values/json-schema/index.js";
import packages from "./packages.cjs";

export * from "../../index.js";

provide({
  ...packages,
  "./help.js": () => ({ handleBuiltinFlags, helpText }),
  "./json-schema.js": () => jsonSchema,
  "./shared-readers.js": () => ({ readers }),
});
