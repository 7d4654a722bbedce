import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, ROOT } from "../support/folders.js";
import { needsTools } from "../support/processes.js";
import { answersOf, install, RELEASED } from "./answers.js";

/** Declares a test for each release that has this script. */
export function testReleases(title, script) {
  for (const version of readdirSync(RELEASED).filter((name) => /^\d/.test(name))) {
    const recorded = JSON.parse(readFileSync(join(RELEASED, version, "answers.json"), "utf8"));
    if (!recorded[script]) continue;
    test(title.replace("%s", version), () => {
      needsTools(["sh"]);
      expect(answersOf(script, install(version, ROOT, folder()))).toEqual(recorded[script]);
    });
  }
}
