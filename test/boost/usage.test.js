// Mistakes in the command line or the config of `run` and `exec`.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { projectOf, runCases, runIn } from "../runner/scripted.js";
import { folder } from "../support/folders.js";
import { cli, lines } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted);

test.each([[[]], [["rn"]]])("a binary after %j instead of run is a usage error", (before) => {
  expect(cli([...before, buildScripted()])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("runparams run"),
  });
});

test.each([[[]], [["run"]], [["exec"]]])("-h after %j shows help", (command) => {
  expect(cli([...command, "-h"])).toEqual(cli([...command, "--help"]));
});

test.each([
  ["-j1", { overrides: [{ env: { DATA: `\${HOME}/x` } }] }, "is passed on as text"],
  ["-j1", { overrides: [{ args: [`\${HOME}/x`] }] }, "is passed on as text"],
])("%s with the config %j warns: %s", (flags, config, text) => {
  const cwd = projectOf({ t: "a" }, { "boost-test.config.json": JSON.stringify(config) });
  expect(runIn(cwd, `t ${flags}`).stderr).toContain(text);
});

test("a timeout with a unit gets no warning, and keeps one in the rerun line", () => {
  expect(runCases("a", "--timeout 900ms").stderr).not.toContain("warning");
  expect(lines(runCases("a=fail", "--timeout 30s").stderr).at(-1)).toContain("--timeout 30s");
});

test.each(["select", "exec"])("%s refuses a second binary, except after a second --", (command) => {
  const cwd = folder();
  cpSync(buildScripted(), join(cwd, "other"));
  const exec = (...after) =>
    cli([command, "--", buildScripted(), ...after], { cwd, env: { CASES: "a" } });
  expect(exec("./other")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("runparams run"),
  });
  for (const word of ["./other", "data.txt", "no/such.txt"])
    expect(exec("--", word, "-l", "all").code).toBe(0);
});
