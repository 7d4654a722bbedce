import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, ROOT } from "../support/folders.js";
import { answersOf, install, RELEASED } from "./answers.js";

const VERSIONS = readdirSync(RELEASED).filter((name) => /^\d/.test(name));

const recorded = (version) =>
  JSON.parse(readFileSync(join(RELEASED, version, "answers.json"), "utf8"));

test.each(VERSIONS)("a program written for %s gives what it gave then", (version) => {
  const answers = answersOf("programs", install(version, ROOT, folder()));
  expect(answers).toEqual(recorded(version).programs);
});

test.each(VERSIONS)("configs, .env files, tables and trees of %s open whole", (version) => {
  const answers = answersOf("stored", install(version, ROOT, folder()));
  expect(answers).toEqual(recorded(version).stored);
});
