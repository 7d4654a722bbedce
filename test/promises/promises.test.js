import { testReleases } from "./kept.js";

testReleases("a program written for %s gives what it gave then", "programs");
testReleases("configs, .env files, tables and trees of %s open whole", "stored");
