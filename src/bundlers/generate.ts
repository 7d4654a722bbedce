// The entry for bundlers, which need static imports of the dependencies.

import { loadPackagesWith } from "../system/packages.js";
import load from "./packages.cjs";

export * from "../generate/index.js";

loadPackagesWith(load);
