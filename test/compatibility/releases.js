import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, ROOT } from "../support/folders.js";
import { needsTools } from "../support/processes.js";
import { answersOf, install, RELEASED } from "./answers.js";

/** Declares a test for each release that has this script. */
export function testReleases(title, script) {
  for (const version of readdirSync(RELEASED).filter((name) => /^\d/.test(name))) {
    const read = (name) => {
      const file = join(RELEASED, version, name);
      return existsSync(file) ? JSON.parse(readFileSync(file, "utf8"))[script] : undefined;
    };
    if (!read("answers.json")) continue;
    const expected = { ...read("answers.json"), ...read("corrections.json") };
    test(title.replace("%s", version), () => {
      needsTools(["sh"]);
      expect(answersOf(script, install(version, ROOT, folder()))).toEqual(expected);
    });
  }
}
