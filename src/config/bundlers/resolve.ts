// The functions that read files, for bundlers. A bundle that calls none of them drops this module
// with all that it imports, because `sideEffects` in package.json does not list it.

import { provide } from "../../system/load.js";
import * as functions from "../resolve/resolve.js";
import { readers } from "../sources/readers.js";
import packages from "./file-packages.cjs";

provide({ ...packages, "./shared-readers.js": () => ({ readers }) });

// A bundler would skip a module that only passes exports on.
export const resolve: typeof functions.resolve = functions.resolve;
export const resolveOrExit: typeof functions.resolveOrExit = functions.resolveOrExit;
export const resolveSync: typeof functions.resolveSync = functions.resolveSync;
