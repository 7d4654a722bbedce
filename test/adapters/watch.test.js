import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { addFiles } from "../support/folders.js";
import { projectOf } from "./projects.js";

// Mocha's watch mode reloads only CommonJS.
const testsNamed = (name, mark) => ({
  "test/a.test.cjs": `it("${name}", () => console.log("ran ${mark}")); it("other", () => console.log("ran other"));`,
});

const LINES = {
  mocha: ["mocha", "--watch", "--watch-files", "test", "--run_test=wanted"],
  "mocha --parallel": [
    "mocha",
    "--watch",
    "--watch-files",
    "test",
    "--parallel",
    "--jobs=2",
    "--run_test=wanted",
  ],
  vitest: ["vitest", "--watch", "--", "--run_test=wanted"],
};

test.each(Object.keys(LINES))(
  "%s --watch survives an edit that renames the selected test",
  async (name) => {
    const [runner, ...args] = LINES[name];
    const cwd = projectOf(runner, testsNamed("wanted", "first"));
    const child = spawn(process.execPath, [join(cwd, "node_modules/.bin", runner), ...args], {
      cwd,
      env: { PATH: process.env.PATH },
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => (output += chunk));
    const shown = async (text) => {
      await expect.poll(() => output, { timeout: 60_000 }).toContain(text);
      // Neither runner tells when its watcher is ready for the next edit.
      await sleep(700);
    };
    try {
      await shown("ran first");
      addFiles(cwd, testsNamed("renamed", "renamed"));
      await shown('the filter "wanted" matches nothing');
      addFiles(cwd, testsNamed("wanted", "again"));
      await shown("ran again");
      expect(output).not.toMatch(/ran (other|renamed)/);
      expect(child.exitCode).toBe(null);
    } finally {
      if (child.kill("SIGKILL")) await once(child, "exit");
    }
  },
);
