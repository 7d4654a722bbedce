// The same entry, with the dependencies where a bundler finds them.

import { loadPackagesWith } from "../system/packages.js";
import load from "./packages.cjs";

export * from "../generate/index.js";

loadPackagesWith(load);
