import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { command } from "../support/processes.js";

const math = [
  { name: "add", labels: ["core"], file: "m.cpp", line: 3, timeout: 5 },
  { name: "off", enabled: false },
  { name: "tpl<int>" },
  { name: "tpl<char>" },
];
const TREE = {
  name: "all",
  children: [
    { name: "math", labels: ["fast"], timeout: 60, dependsOn: ["setup"], children: math },
    { name: "manual", enabled: false, children: [{ name: "a" }, { name: "b" }] },
    { name: "setup" },
  ],
};
const select = (...flags) =>
  command(["select", "--tree=t.json", ...flags], {
    cwd: folder({ "t.json": JSON.stringify(TREE) }),
  });

test("--print json gives the cases in running order, with what they inherit", async () => {
  expect(JSON.parse((await select("-t", "math/add,tpl<int>", "--print", "json")).stdout)).toEqual([
    { path: "setup", labels: [] },
    {
      path: "math/add",
      labels: ["fast", "core"],
      file: "m.cpp",
      line: 3,
      timeout: 5,
      dependsOn: ["setup"],
    },
    { path: "math/tpl<int>", labels: ["fast"], timeout: 60, dependsOn: ["setup"] },
  ]);
});

test.each(["math/add,typo", "setup:typo", "+typo"])(
  "a part of %s that matches nothing is an error",
  async (filter) => {
    expect(await select("-t", filter)).toMatchObject({
      code: 200,
      stdout: "",
      stderr: expect.stringMatching(/^error: the filter ".*typo" matches nothing/),
    });
  },
);

test("an exclusion may match nothing", async () => {
  expect(await select("-t", "setup:!typo")).toMatchObject({ code: 0, stdout: "setup\n" });
});

test.each(["math/off", "manual", "+math", "math:math/off"])(
  "%s enables them on purpose",
  async (filter) => {
    expect(await select("-t", filter)).toMatchObject({ code: 0, stderr: "" });
  },
);

test.each(["math/tpl", "math/tlp", "tpl"])(
  "%s gets a hint that selects all cases of the template",
  async (filter) => {
    expect((await select("-t", filter)).stderr).toContain("'math/tpl*'");
  },
);
