import { testReleases } from "../promises/kept.js";

testReleases("Tab completes what it completed in %s", "completion");
