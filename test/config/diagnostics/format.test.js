import { formatDiagnostics, parse } from "runparams";
import { boostTest } from "runparams/boost";
import { expect, test } from "vitest";

const render = (argv, options) =>
  formatDiagnostics(parse(boostTest, { argv }).diagnostics, options);

test("a message has the cause, the line with a caret, and the fix", () => {
  expect(render(["-p", "--log_level=ALL", "-i"])).toBe(
    [
      'error: --log_level: "ALL" has the wrong letter case',
      "    -p --log_level=ALL -i",
      "       ^^^^^^^^^^^^^^^",
      "  Try: --log_level=all",
      "",
    ].join("\n"),
  );
});

test("the caret allows for wide characters", () => {
  expect(render(["-t", "日本", "--zz"]).split("\n")[2]).toBe(`${" ".repeat(12)}^^^^`);
});

test("users' text cannot control the terminal, and colour is off by default", () => {
  expect(render(["--log_level=\x1b[2J\u202e"])).toContain("\\u001b[2J\\u202e");
  expect(render(["--log_level=\x1b[2J"])).not.toContain("\x1b");
  expect(render(["--zz"], { color: true })).toContain("\x1b[1;31m");
});
