// Runs the command on fixtures/cpp/scripted.cpp, and reads what the run left.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { folder } from "../support/folders.js";
import { cli, lines } from "../support/processes.js";
import { buildScripted } from "./probe.js";

export function traceIn(cwd) {
  const file = join(cwd, "trace");
  return existsSync(file) ? lines(readFileSync(file, "utf8")).map((line) => line.split(" ")) : [];
}

/** `ran` has the paths of the cases that ran, and `processes` counts those that ran any. */
export function execCases(cases, flags, { cwd = folder(), env = {}, after = [] } = {}) {
  const result = cli(["exec", ...flags, "--", buildScripted(), ...after], {
    cwd,
    env: { CASES: cases, TRACE: "trace", ...env },
  });
  const trace = traceIn(cwd);
  return {
    ...result,
    cwd,
    ran: trace.map(([path]) => path),
    processes: new Set(trace.map(([, pid]) => pid)).size,
  };
}

/** The totals of a JUnit file, and the outcome of each case by its name. Throws if it is malformed. */
export function junitIn(cwd, name = "r.xml") {
  const text = readFileSync(join(cwd, name), "utf8");
  const onError = (level, message) => {
    if (level !== "warning") throw new Error(message);
  };
  const suite = new DOMParser({ onError }).parseFromString(text, "text/xml").documentElement;
  const totals = ["tests", "failures", "errors", "skipped"].map((each) =>
    Number(suite.getAttribute(each)),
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
