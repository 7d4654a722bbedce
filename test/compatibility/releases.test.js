import { testReleases } from "./releases.js";

testReleases("a program written for %s gives the same output", "programs");
testReleases("configs, .env files, tables and trees of %s are read unchanged", "stored");
