import { testReleases } from "../compatibility/releases.js";

testReleases("a binary runs as it did in %s", "binaries");
