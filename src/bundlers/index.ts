// The entry for bundlers, which need static imports of the dependencies.

import { useReaders } from "../sources/files/load-readers.js";
import * as readers from "../sources/readers.js";
import { loadPackagesWith } from "../system/packages.js";
import load from "./packages.cjs";

export * from "../index.js";

loadPackagesWith(load);
useReaders(readers);
