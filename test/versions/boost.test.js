// A short run on other versions of Boost.Test. BOOST_HEADERS lists their include directories.

import { delimiter } from "node:path";
import { describe, expect, test } from "vitest";
import { buildCpp } from "../boost/probe.js";
import { junitIn } from "../runner/scripted.js";
import { folder } from "../support/folders.js";
import { cli, lines, run } from "../support/processes.js";

if (!process.env.BOOST_HEADERS) throw new Error("Set BOOST_HEADERS, as .ci/run does.");

describe.each(process.env.BOOST_HEADERS.split(delimiter))("with the headers in %s", (headers) => {
  const build = () => buildCpp("cpp/unit_tests.cpp", ["-std=c++14", `-I${headers}`]);
  const runWith = (flags, env = {}) => {
    const cwd = folder();
    return {
      cwd,
      ...cli(["run", build(), ...flags], { cwd, env: { XDG_CACHE_HOME: cwd, ...env } }),
    };
  };

  test("select says what the binary runs", () => {
    const ran = Array.from(
      run(build(), ["--random=7"]).stdout.matchAll(/ran (.*)/g),
      ([, path]) => path,
    );
    expect(lines(cli(["select", "--random=7", "--", build()]).stdout)).toEqual(ran);
  });

  test("each case passes in its own process", () => {
    const { code, stderr, cwd } = runWith(["--isolate=case", "--logger=JUNIT,,r.xml"]);
    expect({ code, totals: junitIn(cwd).totals }).toEqual({
      code: 0,
      totals: { tests: 14, failures: 0, errors: 0, skipped: 0 },
    });
    expect(stderr).not.toContain("warning");
  });

  test("a failure is reported with its output", () => {
    expect(
      runWith(["-t", "math/add", "--show_output=failures"], { SAMPLE_FAILS: "1" }),
    ).toMatchObject({
      code: 201,
      stdout: expect.stringMatching(
        /--- FAIL .*: math\/add ---\nhello\nran math\/add\n.*has failed/s,
      ),
    });
  });
});
