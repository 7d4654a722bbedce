// Help is formatted by a separate file of the build, which most runs never need.

import { lazyModule } from "../system/lazy-module.js";

export const helpFormatter = lazyModule<typeof import("./index.js")>("./help.js");
