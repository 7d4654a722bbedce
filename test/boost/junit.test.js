// What the JUnit file says about a failure.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { beforeAll, expect, test } from "vitest";
import { runCases } from "../runner/scripted.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted, 120_000);

test.each([",", ".", "'", " "])("a locale may group digits with %j", (GROUPING) => {
  const { cwd, stderr } = runCases("a=checks b=helper>a", "--logger=JUNIT,,r.xml", {
    GROUPING,
    COUNT: "1500",
  });
  expect(stderr).toContain("1 passed, 1 failed, 0 skipped\n");
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).toMatch(
    /assertions="1502".*message="the helper fails"/s,
  );
});

/** The first case of a run, and its first failure or error. */
function firstFailure({ cwd }) {
  const xml = new DOMParser().parseFromString(readFileSync(join(cwd, "r.xml"), "utf8"), "text/xml");
  const [testcase] = xml.getElementsByTagName("testcase");
  const first = [...testcase.childNodes].find(({ tagName }) => /^(failure|error)$/.test(tagName));
  return {
    place: `${testcase.getAttribute("file")}:${testcase.getAttribute("line")}`,
    message: first.getAttribute("message"),
    text: first.textContent,
  };
}

const LOGGER = "--logger=JUNIT,,r.xml";

test.each([
  ["kill", "text", /^the process ended with SIGKILL while this case ran/],
  ["long", "text", /first.*startx+end/s],
  ["huge", "text", /startx+\n.*left out.*\nx+end\n/],
  ["rich", "message", /^no such table$/],
  ["helper", "place", /^helper.hpp:1234$/],
  ["segv", "place", /scripted.cpp:\d+$/],
])("for the action %s, the first failure's %s matches %s", (action, field, pattern) => {
  expect(firstFailure(runCases(`a=${action}`, LOGGER))[field]).toMatch(pattern);
});

test("failures that do not fit in memory are all in the file", () => {
  const cases = Array.from({ length: 30 }, (_, at) => `c${at}=failures`).join(" ");
  const { cwd } = runCases(cases, LOGGER);
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).toMatch(/name="c29".*\[2999 &gt;= 0\]/s);
});
