// Runs the command on the scripted binary, and reads what the run left.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { expect, vi } from "vitest";
import { cmakeLists } from "../boost/cmake-lists.js";
import { folder } from "../support/folders.js";
import { CLI, cli, lines, run } from "../support/processes.js";
import { scripted } from "./binary.js";

export function traceIn(cwd) {
  const file = join(cwd, "trace");
  return existsSync(file) ? lines(readFileSync(file, "utf8")).map((line) => line.split(" ")) : [];
}

/** `ran` has the paths of the cases that ran, and `processes` counts those that ran any. */
export function withTrace(result, cwd) {
  const trace = traceIn(cwd);
  return {
    ...result,
    cwd,
    ran: trace.map(([path]) => path),
    processes: new Set(trace.map(([, pid]) => pid)).size,
  };
}

export function execCases(cases, flags, { cwd = folder(), env = {}, after = [] } = {}) {
  const result = cli(["exec", ...flags, "--", scripted(), ...after], {
    cwd,
    env: { CASES: cases, TRACE: "trace", XDG_CACHE_HOME: folder(), ...env },
  });
  return withTrace(result, cwd);
}

/** The totals of a JUnit file, and the outcome of each case by its name. Throws if it is malformed. */
export function junitIn(cwd, name = "r.xml") {
  const text = readFileSync(join(cwd, name), "utf8");
  const onError = (level, message) => {
    if (level !== "warning") throw new Error(message);
  };
  const suite = new DOMParser({ onError }).parseFromString(text, "text/xml").documentElement;
  const totals = Object.fromEntries(
    ["tests", "failures", "errors", "skipped"].map((each) => [
      each,
      Number(suite.getAttribute(each)),
    ]),
  );
  const cases = [...suite.getElementsByTagName("testcase")].map((entry) => {
    const outcome = ["error", "failure", "skipped"].find(
      (tag) => entry.getElementsByTagName(tag)[0],
    );
    const path = [entry.getAttribute("classname"), entry.getAttribute("name")]
      .filter(Boolean)
      .join("/");
    return outcome ? `${path}=${outcome}` : path;
  });
  return { totals, cases, content: suite.textContent };
}

/** Configures a project whose tests are those of the scripted binary, and gives its build folder. */
export function discovered(options = "", after = "") {
  const cwd = folder({
    "CMakeLists.txt": cmakeLists([`runparams_discover_tests(t ${options})`, after]),
  });
  expect(run("cmake", ["."], { cwd })).toMatchObject({ code: 0, stderr: "" });
  return cwd;
}

/** Waits until none of the processes in the trace is alive. */
export function expectAllEnded(cwd) {
  const stateOf = ([, pid]) =>
    run("sh", ["-c", `cut -d' ' -f3 /proc/${pid}/stat`]).stdout.replace("Z\n", "");
  return vi.waitFor(() => expect(traceIn(cwd).map(stateOf).join("")).toBe(""), 5000);
}

/** A folder with a program for each name, and other files. */
export function projectOf(programs, files = {}) {
  const scripts = Object.entries(programs).map(([name, cases]) => [
    name,
    `#!/bin/sh\nCASES='${cases}' exec '${scripted()}' "$@"`,
  ]);
  const cwd = folder({ ...Object.fromEntries(scripts), ...files });
  for (const [name] of scripts) chmodSync(join(cwd, name), 0o755);
  return cwd;
}

export function runIn(cwd, line, env = {}) {
  rmSync(join(cwd, "trace"), { force: true });
  const result = cli(["run", ...line.split(" ")], {
    cwd,
    env: { TRACE: "trace", XDG_CACHE_HOME: cwd, ...env },
  });
  return withTrace(result, cwd);
}

export const runCases = (cases, flags, env) => runIn(projectOf({ t: cases }), `t ${flags}`, env);

/** Runs the cases in batches. `after` are the binary's own arguments. */
export function splitCases(
  cases,
  flags,
  { cwd = projectOf({ t: cases }), env = {}, after = [] } = {},
) {
  const result = cli(["run", "t", "--isolate=batch", ...flags, "--", ...after], {
    cwd,
    env: { TRACE: "trace", XDG_CACHE_HOME: folder(), ...env },
  });
  return withTrace(result, cwd);
}

/** Starts `run`, and presses Ctrl-C once two tests have started. No process may be left. */
export async function interruptRun(args, { cwd, env }) {
  const child = spawn(process.execPath, [CLI, "run", ...args], { cwd, env, detached: true });
  await vi.waitFor(() => expect(traceIn(cwd)).toHaveLength(2), 20_000);
  process.kill(-child.pid, "SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  await expectAllEnded(cwd);
}
