// Runs the examples of a page of the manual. docs/code-map.md has the conventions.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { addFiles, ROOT } from "./folders.js";
import { node, run } from "./processes.js";

const TSC = [
  join(ROOT, "node_modules/typescript/bin/tsc"),
  "--ignoreConfig",
  "--strict",
  "--module",
  "nodenext",
  "--types",
  "node",
];

/** A command must fail if its output shows an error or a failure, and must otherwise pass. */
const FAILURE = /^error: |AssertionError|\b[1-9]\d* fail(ed|ing)\b/m;

function patternOf(output) {
  const parts = output.trimEnd().split(/\n?…\n?/);
  return new RegExp(
    `^${parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("[^]*")}$`,
  );
}

/** Gives the number of commands that it ran. */
export function runExamples(page, cwd) {
  cpSync(join(ROOT, "docs/examples"), join(cwd, "examples"), { recursive: true });
  let count = 0;
  for (const [, info, text] of readFileSync(join(ROOT, page), "utf8").matchAll(
    /^```(.+)\n([\s\S]*?)^```$/gm,
  )) {
    const file = /title="(.*)"/.exec(info)?.[1];
    if (file) addFiles(cwd, { [file]: text });
    if (file?.endsWith(".ts"))
      expect(node([...TSC, file], { cwd })).toMatchObject({ code: 0, stdout: "" });
    for (const example of info === "console" ? text.split(/^\$ /m).slice(1) : []) {
      const [line, ...output] = example.split("\n");
      const { code, stdout } = run("sh", ["-c", `exec 2>&1; ${line}`], { cwd });
      expect(stdout.trimEnd(), line).toMatch(patternOf(output.join("\n")));
      expect(code === 0, `the exit code of ${line} is ${code}`).toBe(
        !FAILURE.test(output.join("\n")),
      );
      count++;
    }
  }
  return count;
}
