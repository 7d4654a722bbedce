import { testReleases } from "../promises/kept.js";

testReleases("a binary runs as it did in %s", "binaries");
