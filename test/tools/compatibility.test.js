import { testReleases } from "../compatibility/releases.js";

testReleases("Tab completes what it completed in %s", "completion");
